// The options that choose fields and conditions, or that change what counts as a result, against enhanced-resolve.
'use strict'

const assert = require('node:assert/strict')
const { execFileSync } = require('node:child_process')
const path = require('node:path')
const { test } = require('node:test')
const { Resolver } = require('../../lib/index.js')
const { emptyFiles, requestsIn, words } = require('../support/answers.js')
const { assertLikeWebpack } = require('../support/authorities/webpack.js')
const { link, makeTree, writeTree } = require('../support/tree.js')

const conditional = { import: './a.js', node: './b.js', custom: './c.js', default: './d.js' }
const root = makeTree({
  'package.json': {
    name: 'app',
    imports: { '#a': './src/a.js' },
    exports: './src/a.js',
    other: { imports: { '#a': './src/b.js', '#b': 'plain' }, exports: './src/b.js', aliases: { plain: 'dual' } },
    browser: { './src/a.js': './src/b.js' },
    native: { './src/a.js': './src/lib/index.js', './src/b.js': false },
  },
  'node_modules/dual/package.json': { exports: conditional, other: { exports: { '.': './c.js', './lib': './lib' } } },
  'node_modules/plain/package.json': { main: 'a.js', module: 'b.css', other: { exports: null } },
  'src/node_modules/twice/package.json': { exports: './a.css' },
  'node_modules/linked': link('../src/lib'),
  ...emptyFiles('a.js a.js.js a.css b.js bare plain.js lib/index.js lib/index.css node_modules/twice/a.css', 'src/'),
  ...emptyFiles('dual/a.js dual/b.js dual/c.js dual/d.js dual/lib/index.js plain/a.js plain/b.css', 'node_modules/'),
  ...emptyFiles('node_modules/twice/index.js node_modules/single.js'),
})
const inRoot = (name) => path.join(root, name)
const publicCopy = inRoot('public')
writeTree(publicCopy, { [path.relative(path.parse(root).root, inRoot('src/a.js'))]: '', 'only.js': '' })

const specifiers = words(`./a ./a.js ./b ./bare ./lib ./lib/ ./lib?q ./gone a lib app #a #b dual dual/lib dual/a plain
  plain/a twice single linked <root>/src/a.js <root>/src/lib /only`)

for (const options of [
  { conditionNames: [] },
  { conditionNames: ['custom'] },
  { conditionNames: ['node', 'require'] },
  { aliasFields: ['native', 'browser'] },
  { aliasFields: ['absent', ['other', 'aliases']] },
  { aliasFields: [], platform: 'browser' },
  { exportsFields: [] },
  { exportsFields: [['other', 'exports'], 'exports'] },
  { importsFields: [] },
  { importsFields: ['absent', ['other', 'imports'], 'imports'] },
  { enforceExtension: true },
  { enforceExtension: true, fullySpecified: true },
  { extensions: ['.js', ''] },
  { extensions: ['.js', ''], enforceExtension: false },
  { preferRelative: true, roots: [publicCopy] },
  { preferAbsolute: true, roots: [publicCopy] },
  { preferAbsolute: false, roots: [publicCopy] },
  { resolveToContext: true },
  { resolveToContext: true, fullySpecified: true, exportsFields: [['other', 'exports']] },
  { resolveToContext: true, restrictions: [inRoot('node_modules')] },
  { restrictions: [inRoot('src')] },
  { restrictions: [inRoot('src/li'), /./], fallback: { a: false } },
  { restrictions: [/\.CSS$/i], extensions: ['.js', '.css'] },
  { restrictions: [/^(?!.*\.css$)/, root] },
]) {
  test(require('node:util').inspect(options, { breakLength: Infinity }).replaceAll(root, ''), () => {
    assertLikeWebpack(options, requestsIn(root, { importers: ['src/from.js'], specifiers }))
  })
}

test('a failure says when restrictions are its cause', () => {
  assert.match(new Resolver({ restrictions: [/x$/] }).resolveSync('./a', inRoot('src/from.js')).reason, /restrictions/)
})

test('a pattern matches as in JavaScript, or is refused', () => {
  const folder = makeTree(emptyFiles('a.js B.JS a1.ts café.js x/a.js'))
  const files = words('a.js B.JS a1.ts café.js x/a.js').map((name) => path.join(folder, name))
  for (const pattern of [
    /b\.js$/i, /\d\.\w+$/, /[\\/]x[\\/]/, /é\.js$/, /\ba\.js/, /(?<!x[\\/])a\.js$/, /[\\/][^\\/]{4}$/, /a\.js/y,
    /(?<name>a)\d/, /\/a\./g,
  ]) {
    const resolver = new Resolver({ restrictions: [pattern], extensionAlias: {} })
    const found = files.filter((file) => resolver.resolveSync(file, file).path)
    assert.deepEqual(found, files.filter((file) => file.search(pattern) !== -1), String(pattern))
  }
  assert.throws(() => new Resolver({ restrictions: [/\p{L}/u] }), /in the option 'restrictions', .* is not supported/)
})

test('values of the wrong type are refused by name', () => {
  for (const options of [{ restrictions: [{}] }, { restrictions: /a/ }, { aliasFields: [[1]] }, { alias: /a/ }]) {
    assert.throws(() => new Resolver(options), new RegExp(`the option '${Object.keys(options)}' must be`))
  }
})

test('an edit of a named field is seen once it is reported', () => {
  const folder = makeTree({ 'package.json': { own: { '#a': './a.js' } }, ...emptyFiles('a.js b.js') })
  const resolver = new Resolver({ importsFields: ['own'] })
  assert.equal(resolver.resolveSync('#a', path.join(folder, 'from.js')).path, path.join(folder, 'a.js'))
  writeTree(folder, { 'package.json': { own: { '#a': './b.js' } } })
  resolver.invalidate(path.join(folder, 'package.json'))
  assert.equal(resolver.resolveSync('#a', path.join(folder, 'from.js')).path, path.join(folder, 'b.js'))
})

test('the command takes nested fields and patterns', () => {
  const run = (line) => {
    const args = [require.resolve('../../lib/cli/bin.js'), 'resolve', ...words(line), '--json']
    return JSON.parse(execFileSync(process.execPath, args, { cwd: root })).path
  }
  assert.equal(run('dual --exports-fields other.exports'), inRoot('node_modules/dual/c.js'))
  const restricted = './src/a --extensions .js,.css --restrictions src --restrictions regexp:s{2,}$'
  assert.equal(run(restricted), inRoot('src/a.css'))
})
