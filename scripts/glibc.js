// Which C library a released Linux binary may ask for. A binary needs the glibc that it was linked against, so one
// that is simply built on a recent system does not load on an older one.
'use strict'

const { run } = require('./run.js')

/** The oldest that Rust supports, and older than any that Node.js 20 runs on. */
const OLDEST_GLIBC = '2.17'

/**
 * A name that is no number, such as GLIBC_ABI_DT_RELR, sorts after all numbers, and so counts as newer.
 * @param {string} version
 */
const isTooNew = (version) => version.localeCompare(OLDEST_GLIBC, 'en', { numeric: true }) > 0

/**
 * What a binary of any processor asks of the system that the oldest glibc does not have.
 * @param {string} binary
 * @returns {string[]} Names of versions and of functions.
 */
function unmetOnOldestGlibc(binary) {
  const env = { ...process.env, LC_ALL: 'C' }
  const report = run('readelf', ['--wide', '--version-info', '--dyn-syms', binary], { stdio: 'pipe', env })
  /** @param {RegExp} pattern */
  const all = (pattern) => Array.from(report.matchAll(pattern), ([, capture]) => capture)
  const versions = all(/ Name: GLIBC_(\S+)/g).filter(isTooNew).map((version) => `GLIBC_${version}`)
  // The linker lets a function that its glibc lacks through without a version, as it must for those of Node-API.
  const functions = all(/ GLOBAL +DEFAULT +UND (\w+)$/gm).filter((name) => !/^(napi|node_api)_/.test(name))
  return [...versions, ...functions]
}

module.exports = { OLDEST_GLIBC, unmetOnOldestGlibc }
