// The facts that adapters ask for. Where output goes is compared with what tsc really writes.
'use strict'

const assert = require('node:assert/strict')
const fs = require('node:fs')
const path = require('node:path')
const { test } = require('node:test')
const { Resolver } = require('../../lib/index.js')
const { emptyFiles } = require('../support/answers.js')
const { needs } = require('../support/needs.js')
const { link, makeTree } = require('../support/tree.js')

const root = makeTree({
  'package.json': { name: 'app', type: 'module' },
  'tsconfig.json': {
    include: ['src'],
    references: [{ path: './lib' }],
    compilerOptions: { baseUrl: 'src', paths: { '@/*': ['./*', '../generated/*'], '/root/*': ['./*'] } },
  },
  'lib/tsconfig.json': {},
  'lib/package.json': { type: 'commonjs' },
  'node_modules/linked': link('../lib'),
  'node_modules/bare/index.js': '',
})
const inRoot = (name) => path.join(root, name)
const [resolver, main, tsconfig] = [new Resolver(), inRoot('src/main.ts'), inRoot('tsconfig.json')]

test('aliasTargets gives the targets of the key that matches, or else the place under baseUrl', () => {
  assert.deepEqual(resolver.aliasTargets('@/a/*.ts', main), [
    { path: inRoot('src/a/*.ts'), key: '@/*', tsconfig },
    { path: inRoot('generated/a/*.ts'), key: '@/*', tsconfig },
  ])
  assert.deepEqual(resolver.aliasTargets('/root/a/', main), [{ path: inRoot('src/a/'), key: '/root/*', tsconfig }])
  assert.deepEqual(resolver.aliasTargets('a', main), [{ path: inRoot('src/a'), tsconfig }])
  for (const specifier of ['./a', '..', '/a', '']) assert.deepEqual(resolver.aliasTargets(specifier, main), [])
  assert.deepEqual(resolver.aliasTargets('@/a', inRoot('node_modules/bare/index.js')), [])
  assert.deepEqual(resolver.withOptions({ mode: 'node' }).aliasTargets('@/a', main), [])
  assert.throws(() => resolver.aliasTargets(1, main), /the specifier must be a string/)
})

test('scopeOf gives the nearest package.json, named or not', () => {
  assert.deepEqual(resolver.scopeOf(main), { directory: root, name: 'app', type: 'module' })
  assert.deepEqual(resolver.scopeOf(inRoot('lib/a/b.js')), { directory: inRoot('lib'), type: 'commonjs' })
  assert.equal(resolver.scopeOf(inRoot('node_modules/bare/index.js')), undefined)
})

test('scopeOf follows links, unless they are preserved', needs.symlinks, () => {
  const file = inRoot('node_modules/linked/a.js')
  assert.equal(resolver.scopeOf(file).directory, inRoot('lib'))
  assert.equal(resolver.withOptions({ preserveSymlinks: true }).scopeOf(file).directory, path.dirname(file))
})

test('tsconfigOf tells the references, and whether the file is listed', () => {
  assert.deepEqual(resolver.tsconfigOf(main).references, [inRoot('lib/tsconfig.json')])
  assert.deepEqual([main, inRoot('test/a.ts')].map((file) => resolver.tsconfigOf(file).listsFile), [true, false])
})

test('a failure has its reason apart from its message', () => {
  const { message, reason } = resolver.resolveSync('./gone', main)
  assert.equal(message, `Cannot resolve './gone' from ${main}: ${reason}`)
  const broken = resolver.withOptions({ tsconfig: inRoot('gone.json') })
  assert.throws(() => broken.outputOf(main), { code: 'ERR_TSCONFIG_NOT_FOUND', reason: /^the tsconfig .* exist$/ })
})

const SOURCES = emptyFiles('a.ts deep/b.tsx deep/c.mts deep/d.cts', 'apps/api/src/')
const BUILDS = {
  'with rootDir': { outDir: 'dist', rootDir: '.' },
  'without rootDir': { outDir: 'dist' },
  'without outDir': {},
  'with JSX kept': { outDir: 'dist', jsx: 'preserve' },
  'with declarations apart': { outDir: 'dist', declaration: true, declarationDir: 'types' },
  'outside the project': { outDir: '../../dist/apps/api' },
  'outside the project, under another name': { outDir: '../../out/server' },
}

for (const ts of [require('ts5'), require('ts6')]) {
  for (const [title, written] of Object.entries(BUILDS)) {
    test(`outputOf and sourcesOf agree with TypeScript ${ts.version}: ${title}`, () => {
      const compilerOptions = { jsx: 'react', noLib: true, types: [], ...written }
      const project = { include: ['src'], compilerOptions }
      const folder = makeTree({ ...SOURCES, 'package.json': {}, 'apps/api/tsconfig.json': project })
      const config = path.join(folder, 'apps/api/tsconfig.json')
      const { fileNames, options } = ts.getParsedCommandLineOfConfigFile(config, {}, ts.sys)
      const emitted = []
      ts.createProgram(fileNames, options).emit(undefined, (output, text, _, __, [source]) => {
        ts.sys.writeFile(output, text)
        emitted.push([path.resolve(source.fileName), path.resolve(output)])
      })
      const scripts = emitted.filter(([, output]) => !output.includes('.d.'))
      assert.equal(scripts.length, Object.keys(SOURCES).length)

      const facts = new Resolver({ typescriptVersion: ts.version })
      for (const [source, output] of scripts) assert.equal(facts.outputOf(source), output)
      for (const [source, output] of emitted) {
        assert.deepEqual(facts.sourcesOf(output), written.outDir ? [{ tsconfig: config, path: source }] : [])
      }
      if (!written.outDir) return

      // A deployment has the config and the output, and no sources.
      fs.rmSync(path.join(folder, 'apps/api/src'), { recursive: true })
      facts.refresh()
      for (const [source, output] of scripts) {
        assert.equal(facts.outputOf(source), output)
        assert.deepEqual(facts.sourcesOf(output), [{ tsconfig: config }])
      }
    })
  }
}
