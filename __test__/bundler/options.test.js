'use strict'

const { isBuiltin } = require('node:module')
const { test } = require('node:test')
const { emptyFiles, words } = require('../support/answers.js')
const { assertLikeWebpack, likeWebpack } = require('../support/authorities/webpack.js')
const { javascriptRequests } = require('../support/real-packages.js')
const { EXPORTS, packagesWith } = require('../support/subpath-cases.js')
const { link } = require('../support/tree.js')

const files = {
  ...emptyFiles(`a.js a.ts a.json b.ts b.web.js c.mts bare lib/index.js lib/main.js lib/a.js a#b.js c#/index.js
    style.css vendor/one/index.js vendor/own.js shared/extra.js`, 'src/'),
  ...emptyFiles('index.js main.js module.js browser.js custom.js a.js dist/one.js', 'node_modules/one/'),
  ...emptyFiles('two/index.js two/a.js one-more/index.js @scope/three/index.js', 'node_modules/'),
  ...emptyFiles('public/logo.svg real/index.js'),
  'node_modules/one/package.json': { main: 'main', module: 'module.js', browser: 'browser.js', custom: 'custom.js' },
  'node_modules/two/package.json': { main: 'gone.js', module: 'a.js' },
  'node_modules/linked': link('../real'),
}

const specifiers = words(`./a ./a.js ./a.ts ./b ./b.js ./c.mjs ./bare ./lib ./lib/ ./lib/a ./style.css ./gone one
  one/a one/a.js one-more two two/a @scope/three linked own extra missing missing/a @ @/a @/a.js @/lib @/gone ~a ~lib/a
  /logo.svg /a <root>/src/a ./a?q ./a.js#h ./a?q#h ./a#b ./a\0#b#h ./a\0#h ./c# one?q one/a#h @/a?q`)

const OPTIONS = {
  'the defaults': {},
  'platform browser': { platform: 'browser' },
  'platform neutral': { platform: 'neutral' },
  extensions: { extensions: ['.web.js', '.ts', '.json'] },
  'extensions with an empty one': { extensions: ['', '.json', '.js'] },
  'no extensions': { extensions: [] },
  extensionAlias: { extensionAlias: { '.js': ['.ts', '.js'], '.mjs': ['.mts'] } },
  'extensionAlias without the extension itself': { extensionAlias: { '.js': ['.ts'] } },
  mainFields: { mainFields: ['absent', 'custom', 'module'] },
  'no mainFields': { mainFields: [] },
  mainFiles: { mainFiles: ['main', 'index'] },
  'modules by name': { modules: ['vendor', 'node_modules'] },
  'modules by path': { modules: ['node_modules', '<root>/src/shared', '<root>/src/vendor'] },
  roots: { roots: ['<root>/public', '<root>/src'] },
  fullySpecified: { fullySpecified: true },
  preserveSymlinks: { preserveSymlinks: true },
  'alias by prefix': { alias: { '@': '<root>/src', one: 'two', '@scope': '<root>/gone' } },
  'alias with $': { alias: { one$: 'one/dist/one.js', '@$': '<root>/src/a' } },
  'alias into its own package': { alias: { one: 'one/dist/one.js' } },
  'alias with a wildcard': { alias: { '@/*': '<root>/src/*', '~*': '<root>/src/*.js' } },
  'alias to a list': { alias: { '@': ['<root>/gone', '<root>/src/lib', '<root>/src'] } },
  'alias to false': { alias: { one: false, two$: false, './a': false } },
  'alias to a relative path': { alias: { missing: './lib' } },
  'alias to an alias': { alias: { missing: '@/lib', '@': '<root>/src' } },
  'alias in written order': { alias: { one: 'two', 'one/a': '<root>/src/a' } },
  'alias of a file': { alias: { '<root>/src/a.js': '<root>/src/b.ts', '<root>/node_modules/one/main.js': false } },
  'alias with a query': { alias: { missing$: '<root>/src/a.js?raw' } },
  'alias under fullySpecified': { fullySpecified: true, alias: { '@': '<root>/src' } },
  fallback: { fallback: { one: 'two', missing: 'two', own: false, '@': ['/gone', '<root>/src'], './gone': './a' } },
}

for (const [title, options] of Object.entries(OPTIONS)) {
  likeWebpack(title, { files, options, specifiers, importers: ['src/from.js'], kinds: ['import'] })
}

let real

for (const platform of ['node', 'browser', 'neutral']) {
  const exports = { browser: './a.js', node: { import: './b.js' }, custom: './c.js', default: './index.js' }
  likeWebpack(`conditions on platform ${platform}`, {
    ...packagesWith([exports, ...EXPORTS.conditions.fields.slice(0, 9)], ['']),
    options: { platform, conditions: ['custom'] },
  })

  test(`the imports of real packages on platform ${platform}`, () => {
    // enhanced-resolve leaves builtins and URLs to its host, and takes `.` and `..` for files first.
    const isComparable = ({ specifier }) => !isBuiltin(specifier) && !/^(\.\.?$|\w+:)/.test(specifier)
    real ??= javascriptRequests().filter((request, index) => index % 5 === 0 && isComparable(request))
    assertLikeWebpack({ platform }, real)
  })
}

likeWebpack('the "browser" map', {
  files: {
    ...emptyFiles('main.js main-web.js a.js a-web.js b.js c.js lib/index.js shim.js', 'node_modules/one/'),
    ...emptyFiles('two/index.js two/a.js three/index.js', 'node_modules/'),
    'node_modules/one/package.json': {
      main: 'main.js',
      browser: {
        './main.js': './main-web.js', './a.js': './a-web.js', './b': './a-web.js', 'c.js': false,
        './lib/index.js': 'three', two: './shim.js', net: false, http: 'three',
      },
    },
  },
  options: { platform: 'browser' },
  importers: ['node_modules/one/from.js'],
  specifiers: words(`one one/a one/a.js one/c ./main ./a ./a.js?q ./a.js/ ./b ./b/ ./b.js ./c ./c.js ./c.js/ ./lib
    ./lib/ two two/a net http`),
})

likeWebpack('a ".." that the target of a pattern does not use', {
  files: {
    ...emptyFiles('a.js lib/a.js', 'node_modules/one/'),
    'node_modules/one/package.json': { exports: { './fixed/*': './a.js', './open/*': './lib/*' } },
  },
  specifiers: words('one/fixed/x/../a one/open/x/../a.js one/open/a.js'),
})
