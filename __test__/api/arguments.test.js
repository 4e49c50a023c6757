'use strict'

const assert = require('node:assert/strict')
const path = require('node:path')
const { test } = require('node:test')
const { pathToFileURL } = require('node:url')
const { Resolver, resolve, resolveSync } = require('../../lib/index.js')
const { emptyFiles, words } = require('../support/answers.js')
const { makeTree, writeTree } = require('../support/tree.js')

const root = makeTree({
  'package.json': { name: 'app' },
  'node_modules/@scope/one/package.json': { name: '@scope/one', version: '1.2.3' },
  'node_modules/@scope/one/dist/esm/package.json': { type: 'module' },
  ...emptyFiles('a.js é#/a.js'),
})
const inRoot = (name) => path.join(root, name)
const importer = inRoot('from.js')
const naming = (word) => (error) => error instanceof TypeError && error.message.includes(word)

const MISUSED_OPTIONS = [
  { extentions: [] }, { mode: 'webpack' }, { conditions: 'node' }, { extensions: [1] }, { maxAge: -1 },
  { preserveSymlinks: 1 }, { nodeVersion: 22 }, { typescriptVersion: 'latest' }, { tsconfig: true }, { platform: '' },
  { alias: { a: 1 } }, { alias: [] }, { extensionAlias: { '.js': '.ts' } }, { compilerOptions: { module: 'es1999' } },
  { tsconfig: false, mode: 'node' }, { alias: {}, mode: 'typescript' }, { nodeVersion: '22', mode: 'typescript' },
]

for (const options of MISUSED_OPTIONS) {
  test(`${JSON.stringify(options)} throws a TypeError that names the option`, async () => {
    const check = naming(`'${Object.keys(options)[0]}'`)
    assert.throws(() => new Resolver(options), check)
    assert.throws(() => new Resolver().withOptions(options), check)
    assert.throws(() => resolveSync('./a', importer, options), check)
    await assert.rejects(resolve('./a', importer, options), check)
  })
}

test('an option is refused where it only looks like a plain value', () => {
  const lookalikes = [{ mode: Object('node') }, { preserveSymlinks: Object(false) }, { alias: new Set().values() }]
  for (const options of lookalikes) assert.throws(() => new Resolver(options), naming(`'${Object.keys(options)[0]}'`))
})

test('a batch may be of a subclass of Array', async () => {
  class Requests extends Array {
    constructor(items) {
      super(...items)
    }
  }
  const requests = new Requests([{ specifier: './a.js', importer: inRoot('é#/from.js') }])
  const expected = [{ type: 'file', path: inRoot('é#/a.js') }]
  assert.deepEqual(new Resolver().resolveManySync(requests), expected)
  assert.deepEqual(await new Resolver().resolveMany(requests), expected)
})

test('a misused argument throws, or rejects, with its name', async () => {
  const resolver = new Resolver()
  const misuses = [{ specifier: 1 }, { importer: undefined }, { importer: new URL('data:,') }, { kind: 'static' }]
  for (const misuse of misuses) {
    const [request, check] = [{ specifier: './a', importer, ...misuse }, naming(Object.keys(misuse)[0])]
    assert.throws(() => resolver.resolveSync(...Object.values(request)), check)
    assert.throws(() => resolver.resolveManySync([request]), check)
    await assert.rejects(resolver.resolve(...Object.values(request)), check)
    await assert.rejects(resolver.resolveMany([request]), check)
  }
})

test('an importer is a path, a relative path, a URL or a folder', () => {
  const file = inRoot('é#/from.js')
  const forms = [file, path.relative('.', file), pathToFileURL(file), `${pathToFileURL(file)}?v=1`, inRoot('é#/')]
  for (const form of [...forms, `${root}/gone/../é#/from.js`]) {
    assert.equal(new Resolver().resolveSync('./a.js', form).path, inRoot('é#/a.js'), String(form))
  }
})

test('results are frozen, and have the documented shapes', async () => {
  const shapes = {
    './a': { type: 'file', path: inRoot('a.js') },
    './a?q#h': { type: 'file', path: inRoot('a.js'), suffix: '?q#h' },
    fs: { type: 'builtin', id: 'node:fs' },
    'data:,': { type: 'url', url: 'data:,' },
    off: { type: 'ignored' },
  }
  const resolver = new Resolver({ alias: { off: false } })
  const requests = [...Object.keys(shapes), './gone'].map((specifier) => ({ specifier, importer }))
  const single = requests.map(({ specifier }) => resolver.resolveSync(specifier, importer))
  for (const results of [single, await resolver.resolveMany(requests)]) {
    assert.deepEqual(results.slice(0, -1), Object.values(shapes))
    assert.ok(results.every(Object.isFrozen))
  }
})

test('withOptions inherits what the mode reads, and leaves its parent alone', () => {
  const alias = { x: inRoot('a.js') }
  const parent = new Resolver({ alias })
  alias.x = false
  const child = parent.withOptions({ extensions: [] })
  const types = (resolver) => words('x ./a').map((specifier) => resolver.resolveSync(specifier, importer).type)
  assert.deepEqual(types(child), ['file', 'error'])
  assert.deepEqual(types(parent), ['file', 'file'])
  assert.deepEqual(types(child.withOptions({ mode: 'node' }).withOptions({ mode: 'bundler' })), ['error', 'file'])
})

test('withOptions shares the cache, and one-off calls are never stale', () => {
  const parent = new Resolver()
  assert.equal(parent.resolveSync('./new', importer).type, 'error')
  assert.equal(resolveSync('./new', importer).type, 'error')
  writeTree(root, { 'new.js': '' })
  assert.equal(resolveSync('./new', importer).type, 'file')
  const child = parent.withOptions({ platform: 'browser' })
  assert.equal(child.resolveSync('./new', importer).type, 'error')
  parent.clearCache()
  assert.equal(child.resolveSync('./new', importer).type, 'file')
})

test('a call that needs the disk settles only after the event loop has turned', async () => {
  for (const ask of [(r) => r.resolve('./a', importer), (r) => r.resolveMany([{ specifier: './a', importer }])]) {
    let isSettled = false
    const pending = ask(new Resolver()).then(() => (isSettled = true))
    // Work done on this thread would have settled within these microtasks.
    for (let turn = 0; turn < 100; turn++) await undefined
    assert.equal(isSettled, false)
    await pending
  }
})

test('packageOf passes over nameless package.json files, but not out of node_modules', () => {
  const packageOf = (name) => new Resolver().packageOf(inRoot(name))
  const one = { name: '@scope/one', version: '1.2.3', directory: inRoot('node_modules/@scope/one') }
  assert.deepEqual(packageOf('node_modules/@scope/one/dist/esm/a.js'), one)
  assert.deepEqual(packageOf('src/'), { name: 'app', directory: root })
  assert.equal(packageOf('node_modules/loose/a.js'), undefined)
})
