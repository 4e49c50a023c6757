// Forms of `exports` and `imports`, on which each mode is compared with its own authority.
'use strict'

const { emptyFiles, words } = require('./answers.js')

const CONTENT = 'index.js a.js a.d.ts b.js c.js lib/a.js lib/a.d.ts lib/b.js lib/index.js lib/deep/a.js lib/lib.js'

/** A table with a package for each value of `exports`, and a request for each of its subpaths. */
function packagesWith(fields, subpaths) {
  const files = Object.assign({}, ...fields.map((exports, number) => ({
    ...emptyFiles(CONTENT, `node_modules/p${number}/`),
    [`node_modules/p${number}/package.json`]: { name: `p${number}`, exports },
  })))
  return { files, specifiers: fields.flatMap((_, number) => subpaths.map((subpath) => `p${number}${subpath}`)) }
}

const EXPORTS = {
  sugar: {
    fields: [
      './a.js', ['./a.js'], { default: './a.js' }, { '.': './a.js' }, {}, [], null, false, true, 0, 1, '',
      { '.': './a.js', default: './b.js' }, { './a.js': './b.js' }, { '.a': './a.js' }, { '': './a.js' },
    ],
    subpaths: ['', '/', '/a.js', '/package.json'],
  },
  conditions: {
    fields: [
      { import: './a.js', require: './b.js' },
      { default: './a.js', import: './b.js' },
      { node: { import: './a.js' }, default: './b.js' },
      { node: { browser: './a.js' }, custom: './c.js', default: './b.js' },
      { 'module-sync': './a.js', default: './b.js' },
      { 'node-addons': './a.js', default: './b.js' },
      { types: './a.d.ts', module: './c.js', default: './b.js' },
      { 'types@<5': './a.d.ts', 'types@>=6': './lib/a.d.ts', default: './b.js' },
      { import: './gone.js', default: './b.js' },
      { import: null, default: './b.js' },
      { import: {}, require: [], default: './b.js' },
      { browser: './a.js' },
      { 0: './a.js', default: './b.js' },
      { 1.5: './a.js', default: './b.js' },
      { '01': './a.js', '-1': './a.js', 4294967295: './a.js', default: './b.js' },
    ],
    subpaths: [''],
  },
  patterns: {
    fields: [
      { './*': './lib/*.js' },
      { './*': './*', './lib/*': null, './lib/a.js': './a.js' },
      { './*.js': './lib/*.js', './*': './b.js' },
      { './lib/*': './a.js', './lib/*.js': './b.js', './l*': './c.js' },
      { './*': './*/*.js' },
      { './*/*': './a.js', './a*ba': './b.js' },
      { './lib/': './lib/', './': './' },
      { './a': './*.js', './*': './lib/*' },
    ],
    subpaths: ['', ...words(`/a /aa /abba /a.js /.js /lib /lib/ /lib/a.js /lib/b.js /deep/a /* /*/* /../p0/a /./a
      /node_modules/a /%61 /%2e%2e/a /deep%2fa /deep//a /a.js?q /a#h /..%2Fa /..%5ca /a%2f../a /%2e%2e%2fa`)],
  },
  'lists and invalid targets': {
    fields: [
      ['./gone.js', './a.js'], ['bad', './a.js'], [null, './a.js'], [{ browser: './b.js' }, './a.js'], [[], './a.js'],
      ['bad'], ['bad', null], [null, 'bad'], [1, './a.js'], [['bad', './b.js']], { default: [[]] }, { default: 1 },
      ...words(`a.js ../p0/a.js /a.js ./lib/../a.js ././a.js ./node_modules/a.js ./Node_Modules/a.js ./%2e%2e/p0/a.js
        ./lib ./lib/ ./a ./lib//a.js ./lib\\a.js ./%61.js ./lib%2fa.js ./a.js?q ./a.js#h . ./ node:fs file:///a.js`),
    ],
    subpaths: [''],
  },
}

const imports = {
  '#a': './a.js',
  '#conditional': { import: './a.js', require: './b.js' },
  '#lib/*': './lib/*.js',
  '#lib/b': null,
  '#ext/*.js': './lib/*.js',
  '#/*': './*.js',
  '#': './a.js',
  '#folder/': './lib/',
  '#gone': './gone.js',
  '#loose': './a',
  '#dep': 'dep',
  '#dep/*': 'dep/*',
  '#bare': 'bare',
  '#bare/*': 'bare/*',
  '#missing': 'missing',
  '#missing-first': ['missing', './a.js'],
  '#self': 'app/b',
  '#other': '#a',
  '#fs': 'fs',
  '#node-fs': 'node:fs',
  '#up': '../a.js',
  '#root': '/a.js',
  '#url': 'https://example.com/a.js',
  unmarked: './a.js',
}

const IMPORTS = {
  files: {
    'package.json': { name: 'app', imports, exports: { './b': './b.js' } },
    'inner/package.json': {},
    'node_modules/dep/package.json': { exports: { '.': './a.js', './b': './b.js' } },
    ...emptyFiles(CONTENT),
    ...emptyFiles('dep/a.js dep/b.js bare/index.js bare/b.js #installed/index.js', 'node_modules/'),
  },
  specifiers: [
    ...Object.keys(imports),
    ...words('#lib/a #lib/deep/a #lib/../a #ext/a.js #/a #folder/a.js #dep/b #dep/a.js #bare/b #bare/b.js #installed'),
  ],
}

module.exports = { EXPORTS, IMPORTS, packagesWith }
