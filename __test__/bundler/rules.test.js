// The tsconfig's part, against tsc, and what docs/bundler.md promises where there is no other authority.
'use strict'

const assert = require('node:assert/strict')
const path = require('node:path')
const { test } = require('node:test')
const { Resolver } = require('../../lib/index.js')
const { answerOf, assertAgrees, emptyFiles, requestsIn } = require('../support/answers.js')
const { COMPILERS } = require('../support/authorities/typescript.js')
const { MAPPINGS } = require('../support/mapping-cases.js')
const { needs } = require('../support/needs.js')
const { link, makeTree } = require('../support/tree.js')

for (const [title, { files, compilerOptions, importers = ['src/from.ts'], specifiers }] of Object.entries(MAPPINGS)) {
  test(`${title}: a source that tsc picks is the one loaded`, () => {
    const [, compiler] = COMPILERS
    const config = { compilerOptions: { module: 'preserve', ...compilerOptions } }
    const root = makeTree({ ...files, 'tsconfig.json': config })
    const requests = requestsIn(root, { importers, specifiers, kinds: ['import'] })
    const answers = compiler.ask(path.join(root, 'tsconfig.json'), requests)
    const isSource = (_, index) => /(?<!\.d)\.[cm]?tsx?$/.test(answers[index])
    const resolver = new Resolver({ typescriptVersion: compiler.version })
    assertAgrees(resolver, requests.filter(isSource), answers.filter(isSource))
  })
}

const root = makeTree({
  'package.json': { imports: { '#a': './src/a.js' } },
  'tsconfig.json': {
    compilerOptions: {
      paths: { '@/*': ['./src/*'], one: ['./types/one.d.ts'], shared: ['./src/a.ts'] },
      customConditions: ['source'],
      moduleSuffixes: ['.ios', ''],
    },
  },
  'workspace/tsconfig.json': { compilerOptions: { paths: { '@/*': ['./*'] } } },
  'node_modules/workspace': link('../workspace'),
  'node_modules/dual/package.json': { exports: { types: './a.d.ts', source: './a.ts', default: './a.js' } },
  ...emptyFiles('a.ts a.js a#b.js only.d.ts logo.svg view.ts view.ios.ts', 'src/'),
  ...emptyFiles('one/index.js one/index.ts dual/a.ts dual/a.js dual/a.d.ts events/index.js', 'node_modules/'),
  ...emptyFiles('types/one.d.ts workspace/a.ts'),
})

const RULES = [
  ['TypeScript comes first in the project', './a', 'src/a.ts'],
  ['.js stands for .ts', './a.js', 'src/a.ts'],
  ['.js stands for .ts through an alias', '~/a.js', 'src/a.ts', { alias: { '~': path.join(root, 'src') } }],
  ['.js stands for .ts in a target of "imports"', '#a', 'src/a.ts'],
  ['JavaScript comes first in node_modules', 'one/index', 'node_modules/one/index.js'],
  ['a declaration file is not guessed', './only.js', '!ERR_MODULE_NOT_FOUND'],
  ['a declaration file can be named', './only.d.ts', 'src/only.d.ts'],
  ['paths that point at types fall through', 'one', 'node_modules/one/index.js'],
  ['assets resolve through paths', '@/logo.svg?url', 'src/logo.svg?url'],
  ['a # stays in the name before a query', './a#b.js?raw', 'src/a#b.js?raw'],
  ['moduleSuffixes apply', './view', 'src/view.ios.ts'],
  ['customConditions apply, and "types" does not', 'dual', 'node_modules/dual/a.ts'],
  ['tsconfig: false reads no config', 'dual', 'node_modules/dual/a.js', { tsconfig: false }],
  ['a builtin wins on node', 'events', 'node:events'],
  ['a package wins elsewhere', 'events', 'node_modules/events/index.js', { platform: 'browser' }],
  ['a builtin is the last resort', 'fs', 'node:fs', { platform: 'neutral' }],
  ['fallback comes before that', 'fs', 'ignored', { platform: 'browser', fallback: { fs: false } }],
  ['a URL is passed on', 'https://example.com/a.js', 'https://example.com/a.js'],
  ['a loop of aliases is an error', 'x', '!ERR_ALIAS_LOOP', { alias: { x: 'y', y: 'x' } }],
  ['a dependency gets no paths', 'shared', '!ERR_MODULE_NOT_FOUND', {}, 'node_modules/one/index.js'],
  ['not even from a named config', 'shared', '!ERR_MODULE_NOT_FOUND', { tsconfig: root }, 'node_modules/one/index.js'],
]

for (const [title, specifier, expected, options, importer = 'src/from.ts'] of RULES) {
  test(title, () => {
    const result = new Resolver(options).resolveSync(specifier, path.join(root, importer))
    assert.equal(answerOf(result), result.type === 'file' ? path.join(root, expected) : expected)
  })
}

test('a linked workspace has its own config', needs.symlinks, () => {
  const result = new Resolver().resolveSync('@/a', path.join(root, 'node_modules/workspace/b.ts'))
  assert.equal(answerOf(result), path.join(root, 'workspace/a.ts'))
})
