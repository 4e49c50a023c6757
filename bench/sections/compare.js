// Every contender on one workload, in every style of call.
'use strict'

const fs = require('node:fs')
const path = require('node:path')
const { CONTENDERS } = require('../lib/contenders.js')
const { GENERATED } = require('../lib/places.js')
const { race, resolveLap, saveWorkload } = require('../lib/race.js')
const { count, printTable, ratio } = require('../lib/table.js')
const { WORKLOADS, importerCount } = require('../lib/workloads.js')

const STARTUP_REQUESTS = 20
const SERIAL_REQUESTS = 10_000
const COLUMNS = {
  cold: 'cold',
  again: 'again',
  async: 'async',
  batch: 'batch',
  serial: 'one await, µs',
  startup: 'startup',
  memory: 'memory, MB',
}

/** Returns `{ contender: { column: figure, wrong } }`. */
function measure({ job, requests }, laps) {
  const names = Object.keys(CONTENDERS).filter((name) => CONTENDERS[name].modes.includes(job.options.mode))
  const raceIn = (style, file, rounds, ...rest) => {
    const entrants = names.filter((name) => CONTENDERS[name].styles.includes(style))
    return race(Object.fromEntries(entrants.map((name) => [name, resolveLap(file, name, style, ...rest)])), rounds)
  }
  const whole = saveWorkload(job, requests)
  const oneByOne = requests.slice(0, SERIAL_REQUESTS)
  const sync = raceIn('sync', whole, laps, 'again')
  const async = raceIn('async', whole, laps)
  const batch = raceIn('batch', whole, laps)
  const serial = raceIn('serial', saveWorkload(job, oneByOne), laps)
  // These laps are short and noisy, so there are more of them.
  const startup = raceIn('sync', saveWorkload(job, requests.slice(0, STARTUP_REQUESTS)), laps * 2 + 1)

  return Object.fromEntries(names.map((name) => [name, {
    cold: sync[name].cold,
    again: sync[name].again,
    async: async[name]?.cold,
    batch: batch[name]?.cold,
    serial: serial[name] && (serial[name].pass * 1000) / oneByOne.length,
    startup: startup[name].cold,
    memory: sync[name].megabytes,
    wrong: sync[name].wrong,
  }]))
}

/** Nobody else has a batch call, so ours races the quickest way they have through the whole workload. */
function bestOf(rows, column) {
  const rivals = column === 'batch' ? ['cold', 'async'] : [column]
  return Math.min(...rows.flatMap((row) => rivals.map((rival) => row[rival] ?? Infinity)))
}

function compare(mode, { laps, size }) {
  const workload = WORKLOADS[mode](size)
  const results = measure(workload, laps)
  const requests = workload.requests.length
  fs.writeFileSync(path.join(GENERATED, `results-${mode}.json`), JSON.stringify({ requests, results }, null, 2))

  const columns = Object.keys(COLUMNS)
  const { resolvent, ...others } = results
  const lead = (column) => ratio(bestOf(Object.values(others), column), resolvent[column])
  printTable({
    title: `Mode '${mode}'`,
    caption: `${count(requests)} requests from ${count(importerCount(workload.requests))} files: `
      + `${workload.description}. Milliseconds unless marked; medians of ${laps}.`,
    header: ['', ...Object.values(COLUMNS), 'wrong'],
    rows: [
      ...Object.entries(results).map(([name, row]) => [name, ...columns.map((key) => row[key]), count(row.wrong)]),
      ['lead over the best other', ...columns.map(lead), ''],
    ],
  })
}

module.exports = { compare }
