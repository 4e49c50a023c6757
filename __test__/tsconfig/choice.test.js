// Which config a file gets, where the editor has an answer.
'use strict'

const assert = require('node:assert/strict')
const path = require('node:path')
const { test } = require('node:test')
const { Resolver } = require('../../lib/index.js')
const { assertNone, emptyFiles, words } = require('../support/answers.js')
const { editorsConfig } = require('../support/authorities/editor.js')
const { Dice, seeds } = require('../support/dice.js')
const { makeTree, writeTree } = require('../support/tree.js')

/** For each source file that the editor gives a config: a line if resolvent gives another, else nothing. */
function verdicts(files) {
  // One folder down, so that a pattern with `..` stays out of the temporary folder itself.
  const root = path.join(makeTree(), 'project')
  writeTree(root, files)
  const resolver = new Resolver({ mode: 'typescript' })
  return Object.keys(files).filter((name) => !name.endsWith('.json')).flatMap((name) => {
    const expected = editorsConfig(path.join(root, name))
    const ours = resolver.tsconfigOf(path.join(root, name))?.path
    return expected ? [ours === expected ? undefined : `${name}: expected ${expected}, got ${ours}`] : []
  })
}

const refer = (...paths) => paths.map((path) => ({ path }))
const solution = (...paths) => ({ files: [], references: refer(...paths) })
const part = (rest, compilerOptions) => ({ compilerOptions: { composite: true, ...compilerOptions }, ...rest })

const LAYOUTS = {
  'the nearest that lists the file, then further up': {
    'tsconfig.json': {},
    'app/tsconfig.json': { include: ['src'], exclude: ['**/*.test.ts'], files: ['src/kept.test.ts'] },
    ...emptyFiles('a.ts app/a.ts app/src/a.ts app/src/a.test.ts app/src/kept.test.ts'),
  },
  "a solution, as in Vite's template": {
    'tsconfig.json': solution('./tsconfig.app.json', './tsconfig.node.json'),
    'tsconfig.app.json': { include: ['src'] },
    'tsconfig.node.json': { include: ['vite.config.ts'] },
    ...emptyFiles('src/a.tsx src/a.d.mts vite.config.ts'),
  },
  'nested and circular references': {
    'tsconfig.json': solution('./gone', './configs', './late.json'),
    'configs/tsconfig.json': solution('..', './deep.json'),
    'configs/deep.json': part({ include: ['../src', '../only'], references: refer('.') }),
    'late.json': part({ include: ['src'] }),
    ...emptyFiles('src/a.ts only/a.ts'),
  },
  'a reference takes the files that its parent lists too': {
    'tsconfig.json': { references: refer('./lib.json') },
    'lib.json': part({ include: ['lib'] }),
    ...emptyFiles('a.ts lib/a.ts lib/types.d.ts'),
  },
  'a parent gives way to its reference from further down': {
    'tsconfig.json': solution('./test.json', './lib.json'),
    'test.json': part({ references: refer('./lib.json') }),
    'lib.json': part({ exclude: ['*.test.ts'] }),
    ...emptyFiles('a.ts a.test.ts types.d.ts'),
  },
  'a jsconfig beside a tsconfig': { 'tsconfig.json': {}, 'jsconfig.json': {}, ...emptyFiles('a.ts b.js c.mjs') },
  'inherited lists start at the file that wrote them': {
    'tsconfig.json': {},
    'app/tsconfig.json': { extends: '../config/base.json' },
    'config/base.json': { include: ['../app/src', '${configDir}/test'], exclude: ['${configDir}/src/old'] },
    ...emptyFiles('a.ts src/a.ts src/old/a.ts test/a.ts', 'app/'),
  },
  'outDir is left out unless exclude is given': {
    'tsconfig.json': {},
    'a/tsconfig.json': { compilerOptions: { outDir: 'out' } },
    'b/tsconfig.json': { compilerOptions: { outDir: 'out' }, exclude: [] },
    ...emptyFiles('a/out/a.ts b/out/a.ts'),
  },
  'under disableReferencedProjectLoad, the files of a reference go further up': {
    'tsconfig.json': {},
    'app/tsconfig.json': {
      compilerOptions: { disableReferencedProjectLoad: true },
      include: ['lib'],
      references: refer('./all.json'),
    },
    'app/all.json': part({}),
    ...emptyFiles('app/a.ts app/lib/a.ts'),
  },
}

for (const [title, files] of Object.entries(LAYOUTS)) {
  test(title, () => {
    const all = verdicts(files)
    assert.equal(all.length, Object.keys(files).filter((name) => !name.endsWith('.json')).length)
    assertNone(all.filter(Boolean))
  })
}

const FOLDERS = ['', ...words('src/ src/lib/ test/ app/ app/src/ app/.hidden/ app/v1.0/ app/bower_components/ out/')]
const NAMES = words('a.ts a.ts b.test.ts c.tsx d.d.ts e.mts f.js g.min.js .h.ts')
const PATTERNS = words(`. ./ src src/ src/* src/**/* **/* **/*.ts **/*.test.* *.ts * */* ?.ts **/lib **/src/*.ts
  ../src .. ../**/* app test .hidden .hidden/* **/.* .*/* v1.0 v1.0/* s* src/** **/*.js bower_components
  **/a.* \${configDir}/src`)
const CONFIGS = words(`tsconfig.json tsconfig.json jsconfig.json tsconfig.app.json tsconfig.test.json src/tsconfig.json
  app/tsconfig.json app/tsconfig.json app/jsconfig.json app/tsconfig.lib.json app/src/tsconfig.json`)

function randomLayout(dice) {
  const sources = Array.from({ length: 10 }, () => dice.pick(FOLDERS) + dice.pick(NAMES))
  const configs = [...new Set(['tsconfig.json', ...dice.several(7, () => dice.pick(CONFIGS))])]
  const config = (name) => {
    const to = (names) => `./${path.posix.relative(path.posix.dirname(name), dice.pick(names))}`
    const flag = (probability) => dice.maybe(probability, () => true)
    return {
      extends: dice.maybe(0.15, () => to(configs)),
      compilerOptions: {
        composite: flag(0.6),
        allowJs: flag(0.3),
        outDir: dice.maybe(0.3, () => dice.pick(['out', 'src/lib'])),
        disableSolutionSearching: flag(0.05),
        disableReferencedProjectLoad: flag(0.05),
        disableSourceOfProjectReferenceRedirect: flag(0.05),
      },
      files: dice.maybe(0.3, () => (dice.chance(0.6) ? [] : dice.several(2, () => to(sources)))),
      include: dice.maybe(0.6, () => dice.several(3, () => dice.pick(PATTERNS))),
      exclude: dice.maybe(0.3, () => dice.several(2, () => dice.pick(PATTERNS))),
      references: dice.maybe(0.5, () => dice.several(3, () => ({ path: to(configs) }))),
    }
  }
  return { ...emptyFiles(sources.join(' ')), ...Object.fromEntries(configs.map((name) => [name, config(name)])) }
}

test('random layouts of include, exclude, files and references', () => {
  const layouts = seeds(40).map((seed) => ({ seed, all: verdicts(randomLayout(new Dice(seed))) }))
  assert.ok(layouts.flatMap(({ all }) => all).length > layouts.length * 2)
  assertNone(layouts.flatMap(({ seed, all }) => all.filter(Boolean).map((line) => `seed ${seed}: ${line}`)))
})
