// The cost of a request in a project, and in one ten times its size.
'use strict'

const { race, resolveLap, saveWorkload } = require('../lib/race.js')
const { count, printTable, ratio } = require('../lib/table.js')
const { WORKLOADS, importerCount } = require('../lib/workloads.js')

const NAMES = ['resolvent', 'oxc-resolver', 'unrs-resolver']

function growth({ laps, size }) {
  const [small, large] = [size, size * 10].map((factor) => {
    const { job, requests } = WORKLOADS.bundler(factor)
    const file = saveWorkload(job, requests)
    const results = race(Object.fromEntries(NAMES.map((name) => [name, resolveLap(file, name, 'sync')])), laps)
    return {
      files: count(importerCount(requests)),
      requests: count(requests.length),
      microseconds: (name) => (results[name].pass * 1000) / requests.length,
      megabytes: (name) => results[name].megabytes,
    }
  })
  printTable({
    title: 'Ten times the size',
    caption: `The generated app with ${small.requests} requests from ${small.files} files, and with ${large.requests} `
      + `from ${large.files}. A cold pass, not counting the loading of the package; medians of ${laps}.`,
    header: ['', 'µs a request', 'at 10x', 'change', 'memory, MB', 'at 10x'],
    rows: NAMES.map((name) => {
      const [before, after] = [small.microseconds(name), large.microseconds(name)]
      return [name, before, after, ratio(after, before), small.megabytes(name), large.megabytes(name)]
    }),
  })
}

module.exports = { growth }
