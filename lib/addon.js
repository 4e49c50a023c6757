// Finds the native binding wherever it can be. Most processes pay for this file, so it only tries the few
// places, and leaves all diagnosis to addon-error.js.
'use strict'

const { existsSync } = require('node:fs')

// Trying both C libraries is cheaper than finding out which one is in use.
const abis = process.platform === 'linux' ? ['-gnu', '-musl'] : process.platform === 'win32' ? ['-msvc'] : ['']

/** @returns {{ open: any, findAnswer: any, otherCalls: any }} What src/binding exports. */
function load() {
  const platforms = abis.map((abi) => `${process.platform}-${process.arch}${abi}`)
  /** @type {import('./addon-error.js').Failure[]} */
  const failures = []

  for (const platform of platforms) {
    const file = `${__dirname}/../resolvent.${platform}.node`
    try {
      if (existsSync(file)) return require(file)
    } catch (error) {
      failures.push({ platform, file, error })
    }
  }

  for (const platform of platforms) {
    try {
      const { version } = require(`resolvent-${platform}/package.json`)
      if (version === require('../package.json').version) return require(`resolvent-${platform}`)
      failures.push({ platform, version })
    } catch (error) {
      failures.push({ platform, error })
    }
  }

  throw require('./addon-error.js').loadError(failures)
}

module.exports = load()
