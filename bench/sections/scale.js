// Extreme inputs, each at two sizes, to show that time and memory grow in step with the job.
'use strict'

const fs = require('node:fs')
const path = require('node:path')
const { makeTree } = require('../../__test__/support/tree.js')
const { range } = require('../lib/app.js')
const { race, resolveLap, saveWorkload } = require('../lib/race.js')
const { count, printTable, ratio } = require('../lib/table.js')

const TARGETS = 100

const entries = (length, entry) => Object.fromEntries(range(length).map(entry))
const emptyFiles = (length, name) => entries(length, (index) => [name(index), ''])

/** Every other key is a pattern, since those cannot simply be looked up. */
const key = (index) => `key${index}${index % 2 ? '/*' : ''}`
const matching = (index) => key(index).replace('*', 'file')
const target = (index) => `lib/${index % TARGETS}/${index % 2 ? '*' : 'file'}`

/** `make(n)` returns a tree, and requests as `[specifier, importer, the file it must lead to]`. */
const CASES = [
  {
    label: 'keys in `exports`',
    size: 50_000,
    mode: 'node',
    make: (n) => ({
      files: {
        'node_modules/big/package.json': { exports: entries(n, (i) => [`./${key(i)}`, `./${target(i)}.js`]) },
        ...emptyFiles(TARGETS, (i) => `node_modules/big/lib/${i}/file.js`),
      },
      requests: range(n).map((i) =>
        [`big/${matching(i)}`, 'main.js', `node_modules/big/lib/${i % TARGETS}/file.js`]),
    }),
  },
  {
    label: 'keys in `paths`',
    size: 5000,
    mode: 'bundler',
    make: (n) => ({
      files: {
        'tsconfig.json': { compilerOptions: { paths: entries(n, (i) => [`@${key(i)}`, [`./${target(i)}`]]) } },
        'main.ts': '',
        ...emptyFiles(TARGETS, (i) => `lib/${i}/file.ts`),
      },
      requests: range(n).map((i) => [`@${matching(i)}`, 'main.ts', `lib/${i % TARGETS}/file.ts`]),
    }),
  },
  {
    label: 'referenced projects',
    size: 1000,
    mode: 'bundler',
    // No config lies beside the sources, so the one that owns a file must be found among the references.
    make: (n) => ({
      files: {
        'tsconfig.json': { files: [], references: range(n).map((i) => ({ path: `./configs/${i}.json` })) },
        ...entries(n, (i) => [`configs/${i}.json`, {
          compilerOptions: { composite: true, paths: { '@/*': [`../projects/${i}/*`] } },
          include: [`../projects/${i}`],
        }]),
        ...emptyFiles(n, (i) => `projects/${i}/main.ts`),
        ...emptyFiles(n, (i) => `projects/${i}/util.ts`),
      },
      requests: range(n).map((i) => ['@/util', `projects/${i}/main.ts`, `projects/${i}/util.ts`]),
    }),
  },
  {
    label: 'files in one folder',
    size: 100_000,
    mode: 'bundler',
    make: (n) => ({
      files: emptyFiles(n, (i) => `flat/file${i}.js`),
      requests: range(n).map((i) => [`./flat/file${i}`, 'main.js', `flat/file${i}.js`]),
    }),
  },
  {
    label: 'levels of folders',
    size: 200,
    mode: 'node',
    make: (n) => ({
      files: { [`${'d/'.repeat(n)}main.js`]: '', ...emptyFiles(TARGETS, (i) => `node_modules/package${i}/index.js`) },
      requests: range(n).flatMap((level) => range(TARGETS).map((i) =>
        [`package${i}`, `${'d/'.repeat(level + 1)}main.js`, `node_modules/package${i}/index.js`])),
    }),
  },
  {
    label: 'distinct requests in one batch',
    size: 1_000_000,
    mode: 'node',
    style: 'batch',
    make: (n) => ({
      files: { ...emptyFiles(1000, (i) => `lib/${i}.js`), ...emptyFiles(Math.ceil(n / 1000), (i) => `${i}/main.js`) },
      requests: range(n).map((i) => [`../lib/${i % 1000}.js`, `${Math.floor(i / 1000)}/main.js`, `lib/${i % 1000}.js`]),
    }),
  },
]

function measure({ make, mode, style = 'sync' }, n, laps) {
  const { files, requests } = make(n)
  const root = makeTree(files)
  const workload = saveWorkload({ options: { mode } }, requests.map(([specifier, importer, expected]) =>
    ({ specifier, importer: path.join(root, importer), kind: 'import', expected: path.join(root, expected) })))
  const { result } = race({ result: resolveLap(workload, 'resolvent', style) }, laps)
  for (const large of [root, workload]) fs.rmSync(large, { recursive: true })
  return result
}

function scale({ laps, size }) {
  printTable({
    title: 'Extreme inputs',
    caption: 'A cold pass whose requests grow with the input, at a tenth of the size and at all of it. '
      + `Growth of 10x is linear. Medians of ${laps}.`,
    header: ['', 'ms at a tenth', 'ms', 'growth', 'MB at a tenth', 'MB'],
    rows: CASES.map((scaleCase) => {
      const tenth = Math.ceil((scaleCase.size * size) / 10)
      const [small, large] = [tenth, tenth * 10].map((n) => measure(scaleCase, n, laps))
      const label = `${count(tenth * 10)} ${scaleCase.label}`
      return [label, small.pass, large.pass, ratio(large.pass, small.pass), small.megabytes, large.megabytes]
    }),
  })
}

module.exports = { scale }
