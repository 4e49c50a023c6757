// Which config a file gets where the editor has no answer, and the options that overrule the choice.
'use strict'

const assert = require('node:assert/strict')
const path = require('node:path')
const { test } = require('node:test')
const { Resolver } = require('../../lib/index.js')
const { words } = require('../support/answers.js')
const { editorsConfig } = require('../support/authorities/editor.js')
const { makeTree } = require('../support/tree.js')

const root = makeTree({
  'tsconfig.json': { files: [], references: [{ path: './tsconfig.app.json' }] },
  'tsconfig.app.json': { include: ['src'], compilerOptions: { baseUrl: 'src', strict: true } },
  'tools/tsconfig.json': { files: [] },
  'node_modules/one/tsconfig.json': {},
  'src/index.ts': '',
})
const inRoot = (name) => path.join(root, name)
const configOf = (name, options) => new Resolver({ mode: 'typescript', ...options }).tsconfigOf(inRoot(name))

test('a file that tsc does not compile, or a folder, goes with a .ts file in its place', () => {
  const expected = editorsConfig(inRoot('src/index.ts'))
  assert.equal(expected, inRoot('tsconfig.app.json'))
  for (const name of words('src/a.vue src/a.svelte src/a.css src/a.js src/bare src/ src/new/')) {
    assert.equal(configOf(name).path, expected, name)
  }
})

test('a file that nothing lists takes the nearest config', () => {
  assert.equal(configOf('a.ts').path, inRoot('tsconfig.json'))
  assert.equal(configOf('tools/deep/a.ts').path, inRoot('tools/tsconfig.json'))
})

test('a dependency takes the nearest config above the outermost node_modules', () => {
  assert.equal(configOf('node_modules/one/a.d.ts').path, inRoot('tsconfig.json'))
  assert.equal(configOf('node_modules/one/node_modules/two/a.d.ts').path, inRoot('tsconfig.json'))
})

test('the tsconfig option names a config, or none', () => {
  assert.equal(configOf('src/a.ts', { tsconfig: inRoot('tools') }).path, inRoot('tools/tsconfig.json'))
  assert.equal(configOf('src/a.ts', { tsconfig: false }), undefined)
  const { code, message } = new Resolver({ tsconfig: inRoot('gone.json') }).resolveSync('./index', inRoot('src/a.ts'))
  assert.equal(code, 'ERR_TSCONFIG_NOT_FOUND')
  assert.ok(message.includes(inRoot('gone.json')))
})

test("compilerOptions are laid over the config's, and their paths start at the working directory", () => {
  const { compilerOptions } = configOf('src/a.ts', { compilerOptions: { baseUrl: null, outDir: 'out' } })
  assert.deepEqual(compilerOptions, { strict: true, outDir: path.resolve('out') })
})
