// The commands that find cycles, each set up to leave out as many imports of types as it can.
'use strict'

const { spawnSync } = require('node:child_process')
const path = require('node:path')
const { writeTree } = require('../../__test__/support/tree.js')
const { ScriptError } = require('../../scripts/run.js')
const { BENCH } = require('./places.js')

const PEERS = path.join(BENCH, 'cycle-finders')
const peer = (script) => path.join(PEERS, 'node_modules', script)

const CONFIGS = {
  '.oxlintrc.json': { plugins: ['import'], categories: { correctness: 'off' }, rules: { 'import/no-cycle': 'error' } },
  '.madgerc': {
    fileExtensions: ['ts', 'tsx'],
    tsConfig: 'tsconfig.json',
    detectiveOptions: Object.fromEntries(['ts', 'tsx'].map((extension) =>
      [extension, { skipTypeImports: true, skipAsyncImports: true }])),
  },
  '.dependency-cruiser.json': {
    forbidden: [{ name: 'no-circular', severity: 'error', from: {}, to: { circular: true } }],
    options: { doNotFollow: { path: 'node_modules' }, tsConfig: { fileName: 'tsconfig.json' },
      skipAnalysisNotInRules: true },
  },
}

/** Each has its arguments, and tells from its JSON which files it says are part of a cycle. */
const FINDERS = {
  resolvent: {
    args: [path.join(BENCH, '../lib/cli/bin.js'), 'cycles', '--json', 'src'],
    filesIn: ({ cycles }) => cycles.flatMap(({ files }) => files),
  },
  oxlint: {
    args: [peer('oxlint/bin/oxlint'), '--no-ignore', '--format=json', 'src'],
    filesIn: ({ diagnostics }) => diagnostics.map(({ filename }) => filename),
  },
  madge: {
    args: [peer('madge/bin/cli.js'), '--circular', '--json', '--basedir=.', 'src'],
    filesIn: (cycles) => cycles.flat(),
  },
  'dependency-cruiser': {
    args: [peer('dependency-cruiser/bin/dependency-cruise.mjs'), '--output-type=json', 'src'],
    filesIn: ({ modules }) =>
      modules.filter((file) => file.dependencies.some((to) => to.circular)).map((file) => file.source),
  },
}

const configure = (root) => writeTree(root, CONFIGS)

/** Runs one as a whole process. Most exit with 1 when they find a cycle. */
function findCycles(name, root) {
  const start = performance.now()
  const options = { cwd: root, encoding: 'utf8', maxBuffer: Infinity }
  const { status, stdout, stderr } = spawnSync(process.execPath, FINDERS[name].args, options)
  const milliseconds = performance.now() - start
  if (![0, 1].includes(status) || !stdout) throw new ScriptError(`${name} failed in ${root}:\n${stdout}${stderr}`)
  return { milliseconds,
    files: new Set(FINDERS[name].filesIn(JSON.parse(stdout)).map((file) => path.resolve(root, file))) }
}

module.exports = { FINDERS, PEERS, configure, findCycles }
