'use strict'

const assert = require('node:assert/strict')
const path = require('node:path')
const { test } = require('node:test')
const { Resolver } = require('../../lib/index.js')
const { askNode } = require('../support/authorities/node.js')
const { makeTree } = require('../support/tree.js')

const root = makeTree({
  'package.json': { imports: { '#gone': './gone.js', '#bad': '../a.js' } },
  'lib/index.js': '',
  'node_modules/one/package.json': {
    exports: {
      './null': null, './browser': { browser: './a.js' }, './bad': 'a.js', './gone': './gone.js', './x/*': './*',
    },
  },
  'node_modules/mixed/package.json': { exports: { '.': './a.js', import: './a.js' } },
  'node_modules/main/package.json': { main: 'gone.js' },
  'node_modules/broken/package.json': '{\n  "main": ,\n}',
})
const importer = path.join(root, 'from.js')

/** Each specifier, and the folder of the package.json at fault. */
const FAILURES = {
  './gone.js': undefined,
  missing: undefined,
  'node:nope': undefined,
  '#gone': '.',
  '#bad': '.',
  '#unlisted': '.',
  one: 'node_modules/one',
  'one/null': 'node_modules/one',
  'one/browser': 'node_modules/one',
  'one/bad': 'node_modules/one',
  'one/gone': 'node_modules/one',
  'one/x/../a': 'node_modules/one',
  mixed: 'node_modules/mixed',
  main: 'node_modules/main',
  broken: 'node_modules/broken',
}

const requests = Object.keys(FAILURES).flatMap((specifier) => {
  return ['import', 'require'].map((kind) => ({ specifier, importer, kind }))
})
const expected = askNode({ path: process.execPath }, requests)

requests.forEach(({ specifier, kind }, index) => {
  test(`${kind} '${specifier}' has Node's code, and a message that names what is at fault`, () => {
    const { type, code, message } = new Resolver({ mode: 'node' }).resolveSync(specifier, importer, kind)
    assert.equal(type, 'error')
    // Node 20's `require` has no code for a package.json that is not JSON.
    assert.equal(code, expected[index].slice(1) || 'ERR_INVALID_PACKAGE_CONFIG')
    const manifest = FAILURES[specifier] && path.join(root, FAILURES[specifier], 'package.json')
    for (const part of [`'${specifier}'`, importer, manifest ?? '']) assert.ok(message.includes(part), message)
  })
})

test('a syntax error is placed by line and column', () => {
  assert.match(new Resolver({ mode: 'node' }).resolveSync('broken', importer).message, /package\.json:2:11 /)
})

test('requests that share a failure each name their own importer', () => {
  const resolver = new Resolver({ mode: 'node' })
  for (const file of [importer, path.join(root, 'other.js')]) {
    assert.ok(resolver.resolveSync('missing', file, 'import').message.includes(file))
  }
})
