// Node's package maps, against the releases that have them.
'use strict'

const assert = require('node:assert/strict')
const { execFileSync } = require('node:child_process')
const path = require('node:path')
const { test } = require('node:test')
const { Resolver } = require('../../lib/index.js')
const { answerOf, assertAgrees, emptyFiles, requestsIn, words } = require('../support/answers.js')
const { askNode, resolverLike } = require('../support/authorities/node.js')
const { assertLikeWebpack } = require('../support/authorities/webpack.js')
const { Dice, seeds } = require('../support/dice.js')
const { nodeBinary } = require('../support/nodes.js')
const { link, makeTree, writeTree } = require('../support/tree.js')

const NODES = [24, 26].map(nodeBinary)
const NAMES = words('a b @s/c @s own .dot fs')
const FOLDERS = ['app', 'app/nested', 'store/a', 'store/a b', 'store/%41', 'app/node_modules/b', 'gone']
const MANIFESTS = [
  undefined,
  { main: 'lib' },
  { main: 'gone.js' },
  { exports: null },
  { name: 'own', exports: { '.': { import: './x.js', require: './index.js' }, './lib/*': './lib/*.js' } },
  { exports: './gone.js', imports: { '#a': 'a', '#b/*': 'b/*', '#x': './x.js' } },
  { imports: { '#a': '@s/c/x.js' } },
  '{',
]

function randomTree(dice, prefix) {
  const files = emptyFiles('a/index.js phantom/index.js', `${prefix}/node_modules/`)
  const packages = {}
  for (const [index, folder] of FOLDERS.entries()) {
    const manifest = dice.pick(MANIFESTS)
    if (folder !== 'gone') Object.assign(files, emptyFiles('index.js x.js lib/index.js', `${prefix}/${folder}/`))
    if (folder !== 'gone' && manifest) files[`${prefix}/${folder}/package.json`] = manifest
    const keyOf = () => (dice.chance(0.05) ? 'undefined' : `${prefix}-${dice.pick([...FOLDERS.keys()])}`)
    const dependencies = dice.maybe(0.9, () => Object.fromEntries(dice.several(9, () => [dice.pick(NAMES), keyOf()])))
    const url = `${dice.pick(['', './', 'x/../'])}${prefix}/${encodeURI(folder)}${dice.pick(['', '/'])}`
    if (dice.chance(0.9)) packages[`${prefix}-${index}`] = { url, dependencies }
  }
  return { files, packages }
}

function assertLikeNode(node, root, map, table) {
  const [requests, packageMap] = [requestsIn(root, table), path.join(root, map)]
  const answers = askNode(node, requests, { flags: [`--experimental-package-map=${packageMap}`] })
  // For a file that a mapped package lacks, Node's `require.resolve` returns the string 'false'.
  const expected = answers.map((answer) => (answer === 'false' ? '!MODULE_NOT_FOUND' : answer))
  assertAgrees(resolverLike(node, { packageMap }), requests, expected)
  return requests.length
}

let random
for (const node of NODES) {
  test(`random maps under ${node.name}`, { skip: node.skip }, (t) => {
    const trees = seeds(6).map((seed) => randomTree(new Dice(seed), `t${seed}`))
    const merged = (part) => Object.assign({}, ...trees.map((tree) => tree[part]))
    random ??= makeTree({ ...merged('files'), 'map.json': { packages: merged('packages') } })
    const rests = ['', '/', '/x', '/x.js', '/lib', '/lib/index', '/gone', '/x.js?q']
    const inPackages = NAMES.flatMap((name) => rests.map((rest) => name + rest))
    const count = assertLikeNode(node, random, 'map.json', {
      importers: seeds(6).flatMap((seed) => [...FOLDERS, 'app/src', '.'].map((folder) => `t${seed}/${folder}/from.js`)),
      specifiers: [...inPackages, ...words('phantom ./x.js #a #b/x.js #x')],
    })
    t.diagnostic(`${count} requests`)
  })
}

const packages = { app: { url: './app', dependencies: { dep: 'd' } }, d: { url: './dep' } }
const root = makeTree({
  ...emptyFiles('app/a.js dep/index.js dep/x.js other/index.js node_modules/dep/index.js node_modules/ghost/index.js'),
  'map.json': { packages },
  'links/map.json': link('../map.json'),
})
const inRoot = (name) => path.join(root, name)
const from = inRoot('app/from.js')

const BROKEN = [
  ['{\n  "packages": {},\n}', /broken\.json:3:1: it is not JSON/],
  ['\ufeff{ "packages": {} }', /byte-order mark/],
  ['{ "packages": ', /broken\.json:1:\d+: /],
  [{}, /needs the object "packages"/],
  [{ packages: { a: {} } }, /broken\.json:3:5: the package "a" needs a "url"/],
  [{ packages: { a: { url: 'https://example.com/' } } }, /only relative and file: URLs/],
  [{ packages: { a: { url: './a%2Fb' } } }, /encoded/],
  [{ packages: { a: { url: './a' }, b: { url: 'a/' } } }, /json:6:5: the package "b" has the same "url" as "a"/],
]

test('a broken map fails bare specifiers as in Node, and names the place', { skip: NODES[1].skip }, () => {
  for (const [content, reason] of BROKEN) {
    writeTree(root, { 'broken.json': content })
    const table = { importers: ['app/from.js'], specifiers: ['./a.js', 'fs', 'dep'], kinds: ['require'] }
    assertLikeNode(NODES[1], root, 'broken.json', table)
    assert.match(new Resolver({ packageMap: inRoot('broken.json') }).resolveSync('dep', from).reason, reason)
  }
})

test('a map that is reached through a link starts at its real folder', { skip: NODES[1].skip }, () => {
  assertLikeNode(NODES[1], root, 'links/map.json', { importers: ['app/from.js'], specifiers: ['dep', 'ghost'] })
})

test("mode 'node' takes the running Node's map, unless it is told not to", { skip: NODES[1].skip }, () => {
  const script = `const { Resolver } = require(${JSON.stringify(require.resolve('../../lib/index.js'))})
    const all = [{ mode: 'node' }, { mode: 'node', packageMap: false }, {}]
    console.log(JSON.stringify(all.map((options) => new Resolver(options).resolveSync('dep', 'app/from.js').path)))`
  const flag = '--experimental-package-map=map.json'
  for (const [flags, NODE_OPTIONS] of [[[flag], ''], [[], flag]]) {
    const options = { cwd: root, env: { ...process.env, NODE_OPTIONS } }
    const found = JSON.parse(execFileSync(NODES[1].path, ['--no-warnings', ...flags, '-e', script], options))
    assert.deepEqual(found, words('dep/index.js node_modules/dep/index.js node_modules/dep/index.js').map(inRoot))
  }
})

test("mode 'bundler' reads a map as webpack does", () => {
  const table = { importers: ['app/from.js', 'dep/from.js', 'from.js'], specifiers: words('dep dep/x ghost spare ./a') }
  assertLikeWebpack({ packageMap: inRoot('map.json'), fallback: { spare: inRoot('other') } }, requestsIn(root, table))
})

test('explain shows the map and depends on it, and invalidate drops it', async () => {
  const packageMap = inRoot('changing.json')
  const resolver = new Resolver({ mode: 'node', packageMap })
  const answer = async () => answerOf((await resolver.resolveMany([{ specifier: 'dep', importer: from }]))[0])
  assert.equal(await answer(), '!ERR_PACKAGE_MAP_INVALID')
  for (const folder of ['dep', 'other']) {
    writeTree(root, { 'changing.json': { packages: { ...packages, d: { url: folder } } } })
    resolver.invalidate(packageMap)
    assert.equal(await answer(), inRoot(`${folder}/index.js`))
    assert.equal(resolver.resolveSync('dep', from).path, inRoot(`${folder}/index.js`))
  }
  const { steps, dependencies } = resolver.explain('dep', from)
  assert.ok(steps.some((step) => step.kind === 'package' && step.path === packageMap))
  assert.ok(dependencies.files.includes(packageMap))
  assert.match(resolver.explain('ghost', from).hints[0].message, /package map does not give 'ghost'/)
})
