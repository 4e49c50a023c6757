// The benchmark. Tables go to stdout as Markdown, progress to stderr. docs/performance.md has the method.
'use strict'

const os = require('node:os')
const { parseArgs } = require('node:util')
const { build } = require('../scripts/build.js')
const { install } = require('../scripts/npm.js')
const { ScriptError, main } = require('../scripts/run.js')

const MEASUREMENTS = [
  'node', 'typescript', 'bundler', 'growth', 'freshness', 'scale', 'eslint', 'jest', 'vite', 'webpack', 'packages',
  'check', 'rules', 'cycles', 'graph', 'rewrite',
]

const USAGE = `Usage: npm run bench -- [section ...] [--laps N] [--size F] [--no-build]

Sections (default: all but chart)
  ${MEASUREMENTS.join(' ')}
  chart        write docs/speed.svg from the latest results of node, typescript and bundler

--laps N       fresh processes for each figure (default 5; 3 for growth, scale and the hosts; 1 for packages)
--size F       a factor on the size of every workload (default 1)
--no-build     measure the addon as it is, without making a release build first`

/** Loaded on demand, since the sections need the packages that have only just been installed. */
function runSection(name, { laps, size }) {
  const [short, long] = [{ laps: laps ?? 5, size }, { laps: laps ?? 3, size }]
  switch (name) {
    case 'growth': return require('./sections/growth.js').growth(long)
    case 'freshness': return require('./sections/freshness.js').freshness(short)
    case 'scale': return require('./sections/scale.js').scale(long)
    case 'eslint': case 'jest': case 'vite': case 'webpack':
      return require('./sections/hosts.js')[name](long)
    case 'rules': return require('./sections/rules.js').rules(long)
    case 'packages': return require('./sections/packages.js').packages({ laps: laps ?? 1, size })
    case 'check': return require('./sections/check.js').check(long)
    case 'cycles': case 'graph': return require('./sections/graph.js')[name](long)
    case 'rewrite': return require('./sections/rewrite.js').rewrite(long)
    case 'chart': return require('./sections/chart.js').chart()
    default: return require('./sections/compare.js').compare(name, short)
  }
}

function readArguments() {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      laps: { type: 'string' },
      size: { type: 'string', default: '1' },
      'no-build': { type: 'boolean' },
      help: { type: 'boolean' },
    },
  })
  const laps = values.laps === undefined ? undefined : Number(values.laps)
  const size = Number(values.size)
  const unknown = positionals.find((name) => ![...MEASUREMENTS, 'chart'].includes(name))
  const refuse = (problem) => {
    throw new ScriptError(`${problem}\n\n${USAGE}`)
  }
  if (unknown) refuse(`There is no section "${unknown}".`)
  if (laps !== undefined && !(Number.isInteger(laps) && laps > 0)) refuse('--laps takes a whole number above 0.')
  if (!(size > 0 && size < Infinity)) refuse('--size takes a number above 0.')
  return { ...values, laps, size, sections: positionals.length > 0 ? positionals : MEASUREMENTS }
}

main(() => {
  const settings = readArguments()
  if (settings.help) return console.log(USAGE)
  if (settings.sections.some((name) => name !== 'chart')) {
    install(__dirname)
    if (!settings['no-build']) build()
    const machine = `${os.cpus()[0]?.model.trim()}, ${os.availableParallelism()} cores, ${os.type()} ${process.arch}`
    console.log(`${machine}, Node.js ${process.versions.node}.\n`)
  }
  for (const name of settings.sections) {
    const start = performance.now()
    console.error(`[${name}] running`)
    runSection(name, settings)
    console.error(`[${name}] took ${Math.round((performance.now() - start) / 1000)} s`)
  }
})
