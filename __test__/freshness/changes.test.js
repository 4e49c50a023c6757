// Each sort of change by name, with each way to stay fresh.
'use strict'

const assert = require('node:assert/strict')
const fs = require('node:fs')
const path = require('node:path')
const { test } = require('node:test')
const { setTimeout: sleep } = require('node:timers/promises')
const { pathToFileURL } = require('node:url')
const { Resolver, resolveSync } = require('../../lib/index.js')
const { needs } = require('../support/needs.js')
const { link, makeTree, writeTree } = require('../support/tree.js')
const { warmUp } = require('../support/warm.js')
const { renameWhenFree } = require('./changes.js')

const paths = (target) => ({ compilerOptions: { paths: { x: [target] } } })
const DUAL = { exports: { import: './a.mjs', require: './a.cjs' } }
const FILES = {
  'a.js': '',
  'b.js': '',
  'src/main.js': '',
  'store/1/index.js': '',
  'store/2/index.js': '',
  'node_modules/linked': link('../store/1'),
  'node_modules/dual/package.json': DUAL,
  'node_modules/dual/a.mjs': '',
  'node_modules/dual/a.cjs': '',
  'tsconfig.json': { extends: './config/base.json' },
  'config/base.json': paths('../a.js'),
}
const NODE = { mode: 'node', nodeVersion: '24' }

/** A change is files to write, where `null` removes. */
const CASES = [
  ['a file is created', './new', { 'src/new.js': '' }, undefined, 'src/new.js'],
  ['a file comes with its folders', './x/y/z', { 'src/x/y/z.js': '' }, undefined, 'src/x/y/z.js'],
  ['a better file appears', '../a', { 'a.ts': '' }, 'a.js', 'a.ts'],
  ['a file is removed', '../b', { 'b.js': null }, 'b.js', undefined],
  [
    'a link is retargeted',
    'linked',
    { 'node_modules/linked': link('../store/2') },
    'store/1/index.js',
    'store/2/index.js',
  ],
  ['the target of a link is removed', 'linked', { store: null }, 'store/1/index.js', undefined],
  ['a file is added through a link', 'linked/new', { 'node_modules/linked/new.js': '' }, undefined, 'store/1/new.js'],
  [
    'a nearer package is installed',
    'linked',
    { 'src/node_modules/linked/index.js': '' },
    'store/1/index.js',
    'src/node_modules/linked/index.js',
  ],
  [
    'a package.json appears',
    'linked',
    { 'store/1/package.json': { main: 'a' }, 'store/1/a.js': '' },
    'store/1/index.js',
    'store/1/a.js',
  ],
  [
    'a package.json is edited',
    'dual',
    { 'node_modules/dual/package.json': { main: 'a.cjs' } },
    'node_modules/dual/a.mjs',
    'node_modules/dual/a.cjs',
  ],
  ['a tsconfig is edited', 'x', { 'tsconfig.json': paths('./b.js') }, 'a.js', 'b.js'],
  ['its base is edited', 'x', { 'config/base.json': paths('../b.js') }, 'a.js', 'b.js'],
  ['its base is removed', 'x', { 'config/base.json': null }, 'a.js', undefined],
  ['a nearer tsconfig appears', 'x', { 'src/tsconfig.json': paths('../b.js') }, 'a.js', 'b.js'],
  [
    'the importer becomes a module',
    'dual',
    { 'src/main.js': 'export {}' },
    'node_modules/dual/a.cjs',
    'node_modules/dual/a.mjs',
    NODE,
  ],
  [
    'the importer is first saved',
    'dual',
    { 'src/new.js': 'export {}' },
    'node_modules/dual/a.cjs',
    'node_modules/dual/a.mjs',
    NODE,
    'src/new.js',
  ],
]

function testChange(isWarm, [name, specifier, change, before, after, options = {}, importer = 'src/main.js']) {
  test(isWarm ? `${name}, in a long run` : name, specifier.startsWith('linked') ? needs.symlinks : {}, () => {
    const root = makeTree(FILES)
    const at = (file) => file && path.join(root, file)
    const [told, refreshed, untold] = Array.from({ length: 3 }, () => new Resolver(options))
    const resolvers = [told, told.withOptions({}), refreshed, untold.withOptions({ maxAge: 0 })]
    if (isWarm) [...resolvers, untold].forEach((resolver) => warmUp(resolver, root))
    const answers = () => [
      ...resolvers.map((resolver) => resolver.resolveSync(specifier, at(importer)).path),
      resolveSync(specifier, at(importer), options).path,
    ]
    assert.deepEqual(answers(), Array(5).fill(at(before)))
    untold.resolveSync(specifier, at(importer))

    for (const [file, content] of Object.entries(change)) {
      if (content === null) fs.rmSync(at(file), { recursive: true })
      else writeTree(root, { [file]: content })
    }
    told.invalidate(Object.keys(change).map(at))
    refreshed.refresh()
    assert.deepEqual(answers(), Array(5).fill(at(after)))
    assert.equal(untold.resolveSync(specifier, at(importer)).path, at(before))
  })
}

for (const row of CASES) for (const isWarm of [false, true]) testChange(isWarm, row)

test('an edit in the same tick that keeps the size and the modification time is seen', () => {
  const root = makeTree({ 'a.js': '', 'b.js': '' })
  const manifest = path.join(root, 'package.json')
  const [refreshed, checking] = [new Resolver(), new Resolver({ maxAge: 0 })]
  for (let round = 0; round < 200; round++) {
    const main = round % 2 ? 'a.js' : 'b.js'
    fs.writeFileSync(manifest, JSON.stringify({ main }))
    fs.utimesSync(manifest, 1e9, 1e9)
    refreshed.refresh()
    for (const resolver of [refreshed, checking])
      assert.equal(resolver.resolveSync('./', manifest).path, path.join(root, main))
  }
})

test('a finite maxAge trusts what it saw for that long', async () => {
  const root = makeTree()
  const importer = path.join(root, 'main.js')
  const [brief, long] = [new Resolver({ maxAge: 20 }), new Resolver({ maxAge: 1e9 })]
  for (const resolver of [brief, long]) assert.equal(resolver.resolveSync('./a', importer).type, 'error')
  writeTree(root, { 'a.js': '' })
  await sleep(50)
  assert.equal(brief.resolveSync('./a', importer).type, 'file')
  assert.equal(long.resolveSync('./a', importer).type, 'error')
})

test('a change may be reported by a relative path or a URL, and a path that nothing knows is no error', () => {
  const root = makeTree()
  const resolver = new Resolver()
  const spellings = [(file) => path.relative('.', file), (file) => pathToFileURL(file).href, (file) => `${file}/`]
  for (const [index, spell] of spellings.entries()) {
    const file = path.join(root, `${index}.js`)
    assert.equal(resolver.resolveSync(file, file).type, 'error')
    fs.writeFileSync(file, '')
    resolver.invalidate([path.join(root, 'no/such\0/path'), spell(file)])
    assert.equal(resolver.resolveSync(file, file).path, file)
  }
})

for (const report of ['invalidate', 'refresh', 'clearCache']) {
  test(`a call made after ${report} sees the change, whatever is in flight`, async () => {
    const root = makeTree({ 'dep/a.js': '', 'dep/b.js': '', 'dep/package.json': { main: 'b.js' } })
    const [importer, manifest] = [path.join(root, 'main.js'), path.join(root, 'dep/package.json')]
    const requests = Array.from({ length: 5000 }, (_, index) => ({ specifier: `./${index}/../dep`, importer }))
    const resolver = new Resolver()
    const inFlight = []
    for (let round = 0; round < 10; round++) {
      const main = round % 2 ? 'b.js' : 'a.js'
      inFlight.push(resolver.resolveMany(requests), resolver.resolve(`./${round}/../dep`, importer))
      // Renamed into place, so that no call meets half a file.
      fs.writeFileSync(`${manifest}.new`, JSON.stringify({ main }))
      renameWhenFree(`${manifest}.new`, manifest)
      resolver[report](manifest)
      const later = [
        resolver.resolve('./dep', importer),
        resolver.resolveMany(requests),
        resolver.resolveSync('./dep', importer),
      ]
      const found = (await Promise.all(later)).flat().map((result) => result.path)
      assert.deepEqual(new Set(found), new Set([path.join(root, 'dep', main)]))
    }
    assert.ok((await Promise.all(inFlight)).flat().every((result) => result.type === 'file'))
  })
}
