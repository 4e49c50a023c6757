// Writes startup.ld, which has the linker put the functions of a short run side by side. It needs valgrind.
'use strict'

const fs = require('node:fs')
const path = require('node:path')
const { link, makeTree } = require('../../__test__/support/tree.js')
const { build } = require('../../scripts/build.js')
const { ROOT, ScriptError, run } = require('../../scripts/run.js')
const { BENCH } = require('../lib/places.js')
const { saveWorkload } = require('../lib/race.js')
const { WORKLOADS, sample } = require('../lib/workloads.js')

const REQUESTS = 20
const FEWEST_FUNCTIONS = 100
const HEADER = `/* Made by \`npm run bench -- link-order\`. The functions that a short run calls, side by side,
   so that it pages in less of the addon. A name that no longer exists does no harm. */`

/** The installed packages have no links, and pnpm's do. */
function linkedPackage() {
  const root = makeTree({ 'store/a/index.js': '', 'node_modules/a': link('../store/a') })
  const request = { specifier: 'a', importer: `${root}/main.js`, expected: `${root}/store/a/index.js` }
  return { job: { options: { mode: 'typescript', compilerOptions: {} } }, requests: [request] }
}

/** The addon's functions that run, as patterns that leave out the hashes in their names. */
function functionsCalledBy({ job, requests }) {
  const profile = path.join(makeTree(), 'profile')
  const flags = ['--tool=callgrind', '--demangle=no', '--compress-strings=no', `--callgrind-out-file=${profile}`]
  const lap = [path.join(BENCH, 'laps/resolve.js'), saveWorkload(job, sample(requests, REQUESTS)), 'resolvent', 'sync']
  run('valgrind', [...flags, process.execPath, '--expose-gc', '--expose-internals', ...lap], { stdio: 'pipe' })
  const parts = fs.readFileSync(profile, 'utf8').split(/^ob=/m).filter((part) => /^.*resolvent\..*\.node\n/.test(part))
  const names = parts.flatMap((part) => part.match(/(?<=^fn=)(?:_[RZ]|napi_|resolvent_)[\w$.]+/gm) ?? [])
  return names.map((name) => name.replace(/17h[0-9a-f]{16}E.*/, '17h*').replace(/Cs[0-9a-zA-Z]+_/g, 'Cs*_'))
}

function linkOrder() {
  process.env.CARGO_PROFILE_RELEASE_STRIP = 'none'
  build()
  const workloads = [...Object.values(WORKLOADS).map((make) => make(1)), linkedPackage()]
  const patterns = [...new Set(workloads.flatMap(functionsCalledBy))].sort()
  if (patterns.length < FEWEST_FUNCTIONS) {
    throw new ScriptError(`valgrind named only ${patterns.length} of the addon's functions, so startup.ld is kept.`)
  }
  const lines = patterns.map((pattern) => `    *(.text*.${pattern})\n`)
  const script = `${HEADER}\nSECTIONS {\n  .text.startup : {\n${lines.join('')}  }\n} INSERT BEFORE .text;\n`
  fs.writeFileSync(path.join(ROOT, 'startup.ld'), script)
  console.log(`Wrote ${patterns.length} functions to startup.ld. They take effect with the next build.`)
}

module.exports = { linkOrder }
