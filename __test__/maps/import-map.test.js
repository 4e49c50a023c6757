// Import maps. The expected values follow "resolve a module specifier" in the HTML standard.
'use strict'

const assert = require('node:assert/strict')
const path = require('node:path')
const { test } = require('node:test')
const { Resolver, resolveSync } = require('../../lib/index.js')
const { answerOf, emptyFiles } = require('../support/answers.js')
const { makeTree, writeTree } = require('../support/tree.js')

const root = makeTree({
  ...emptyFiles('a.js a.ts b.js c.js typed.ts lib/x.js lib/deep/x.js deeper/x.js public/p.js'),
  'node_modules/dep/index.js': '',
  'tsconfig.json': { compilerOptions: { paths: { exact: ['./c.js'], aliased: ['./c.js'] } } },
  'map.json': {
    imports: {
      exact: './a.js',
      guessed: './typed',
      gone: './gone.js',
      queried: './a.js?v=1',
      'lib/': './lib/',
      'lib/deep/': './deeper/',
      'lib/closed/': null,
      './old.js': './b.js',
      'https://example.com/lib/': './lib/',
      'data:text/': './lib/',
      'cdn/': 'https://example.com/pkg/',
      fs: './b.js',
      system: 'node:os',
      blocked: null,
      bare: 'dep',
      'lopsided/': './lib/x.js',
      rooted: '/p.js',
    },
    scopes: {
      './lib/': { exact: './b.js', inner: './b.js' },
      './lib/deep/': { exact: './c.js' },
      '': { exact: './gone.js' },
      './one.js': { exact: './c.js' },
    },
  },
})
const inRoot = (name) => path.join(root, name)
const importMap = inRoot('map.json')
const BLOCKED = '!ERR_BLOCKED_BY_IMPORT_MAP'

const CASES = [
  ['an exact key names the very file, before paths', 'exact', 'a.js'],
  ['an exact key is no prefix', 'exact/x.js', '!ERR_MODULE_NOT_FOUND'],
  ['a missing address is completed like any path', 'guessed', 'typed.ts'],
  ['an entry has the last word', 'gone', '!ERR_MODULE_NOT_FOUND'],
  ['an address keeps its query', 'queried', 'a.js?v=1'],
  ['so does a specifier', 'lib/x.js?raw#top', 'lib/x.js?raw#top'],
  ['also for an exact key', 'exact?raw', 'a.js?raw'],
  ['a key with a slash maps a folder', 'lib/x.js', 'lib/x.js'],
  ['the longest key wins', 'lib/deep/x.js', 'deeper/x.js'],
  ['a specifier cannot climb out of its folder', 'lib/../a.js', BLOCKED],
  ['a relative key matches by URL', '../old.js', 'b.js', 'lib/from.js'],
  ['and not by its text', './old.js', '!ERR_MODULE_NOT_FOUND', 'lib/from.js'],
  ['a URL can be a key', 'https://EXAMPLE.com/lib/x.js', 'lib/x.js'],
  ['only a special scheme takes a prefix', 'data:text/x.js', 'data:text/x.js'],
  ['a remote address stays a URL', 'cdn/a.js', 'https://example.com/pkg/a.js'],
  ['any other URL is normalised', 'https:EXAMPLE.org', 'https://example.org/'],
  ['a builtin can be replaced', 'fs', 'b.js'],
  ['or be an address', 'system', 'node:os'],
  ['null blocks a name', 'blocked', BLOCKED],
  ['or a folder, with no way back to a shorter key', 'lib/closed/x.js', BLOCKED],
  ['a bare address is invalid', 'bare', BLOCKED],
  ['so is a file for a folder', 'lopsided/x.js', BLOCKED],
  ['a scope comes first', 'exact', 'b.js', 'lib/from.js'],
  ['the innermost scope first', 'exact', 'c.js', 'lib/deep/from.js'],
  ['then those around it', 'inner', 'b.js', 'lib/deep/from.js'],
  ['then the top level', 'fs', 'b.js', 'lib/deep/from.js'],
  ['a scope can name one file', 'exact', 'c.js', 'one.js'],
  ['and not its neighbour', 'exact', 'a.js', 'one.json'],
  ['without a key, paths apply', 'aliased', 'c.js'],
  ['and packages', 'dep', 'node_modules/dep/index.js'],
]
const expectedOf = (written) => (/^!|:/.test(written) ? written : inRoot(written))
const requests = CASES.map(([, specifier, , importer = 'from.js']) => ({ specifier, importer: inRoot(importer) }))

const resolver = new Resolver({ importMap })
for (const [index, [title, specifier, expected]] of CASES.entries()) {
  test(title, () => {
    assert.equal(answerOf(resolver.resolveSync(specifier, requests[index].importer)), expectedOf(expected))
  })
}

test('a batch gives the same answers', async () => {
  const results = await new Resolver({ importMap }).resolveMany(requests)
  assert.deepEqual(results.map(answerOf), CASES.map(([, , expected]) => expectedOf(expected)))
})

test('alias comes first, and the map sees its result', () => {
  const aliased = resolver.withOptions({ alias: { exact: inRoot('b.js'), short: 'lib/x.js' } })
  assert.equal(aliased.resolveSync('exact?raw', inRoot('from.js')).path, inRoot('b.js'))
  assert.equal(aliased.resolveSync('short', inRoot('from.js')).path, inRoot('lib/x.js'))
})

test('a leading slash stands for the roots', () => {
  const rooted = resolver.withOptions({ roots: [root, inRoot('public')] })
  assert.equal(rooted.resolveSync('rooted', inRoot('from.js')).path, inRoot('public/p.js'))
  assert.equal(rooted.resolveSync('/../old.js', inRoot('lib/from.js')).path, inRoot('b.js'))
})

test('a map that is an object starts at the working directory', (t) => {
  const before = process.cwd()
  t.after(() => process.chdir(before))
  for (const folder of ['lib', 'deeper']) {
    process.chdir(inRoot(folder))
    const options = { importMap: { imports: { x: './x.js', none: null } } }
    assert.equal(resolveSync('x', inRoot('from.js'), options).path, inRoot(`${folder}/x.js`))
    assert.match(resolveSync('none', inRoot('from.js'), options).reason, /^the option 'importMap': .* "none" is null$/)
  }
  for (const wrong of [[], '', { imports: [] }, { scopes: { a: 'b' } }]) {
    assert.throws(() => new Resolver({ importMap: wrong }), /the option 'importMap' must be/)
  }
})

test('a broken map names the file, the place and the cause, until it is mended', () => {
  const file = inRoot('changing.json')
  const changing = new Resolver({ importMap: file })
  const ask = () => changing.resolveSync('x', inRoot('from.js'))
  assert.match(ask().reason, /changing\.json does not exist/)
  for (const [content, code, reason] of [
    ['{\n  "imports": { "x" "./a.js" } }', 'ERR_INVALID_IMPORT_MAP', /changing\.json:2:\d+: /],
    ['', 'ERR_INVALID_IMPORT_MAP', /changing\.json: it is empty/],
    ['[]', 'ERR_INVALID_IMPORT_MAP', /must hold an object/],
    [{ imports: 'a' }, 'ERR_INVALID_IMPORT_MAP', /changing\.json:2:3: "imports" must be an object/],
    [{ scopes: { './a/': [] } }, 'ERR_INVALID_IMPORT_MAP', /changing\.json:3:5: "\.\/a\/" must be an object/],
    [{ imports: { y: './x', x: 1 } }, BLOCKED.slice(1), /changing\.json:4:5: the address of "x" is not a string/],
  ]) {
    writeTree(root, { 'changing.json': content })
    changing.invalidate(file)
    assert.equal(ask().code, code)
    assert.match(ask().reason, reason)
  }
  writeTree(root, { 'changing.json': '\ufeff// comment\r\n{ "imports": { "x": "./a.js", } }' })
  changing.invalidate(file)
  assert.equal(ask().path, inRoot('a.js'))
})

test('explain shows the key, and depends on the map', () => {
  const { steps, dependencies } = resolver.explain('lib/x.js', inRoot('from.js'))
  assert.match(steps.find((step) => step.kind === 'import-map').message, /^the key "lib\/" in /)
  assert.ok(dependencies.files.includes(importMap))
  assert.deepEqual(resolver.explain('gone', inRoot('from.js')).hints.filter(({ code }) => code === 'not-installed'), [])
})
