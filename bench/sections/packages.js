// checkPackage beside @arethetypeswrong/core, on the packages installed here: agreement first, then time.
'use strict'

const fs = require('node:fs')
const path = require('node:path')
const { ScriptError, run } = require('../../scripts/run.js')
const { SHARED_CODES, installedPackages, withoutAssets } = require('../lib/attw.js')
const { BENCH } = require('../lib/places.js')
const { median } = require('../lib/race.js')
const { count, printTable, ratio } = require('../lib/table.js')

const MODULES = path.join(BENCH, 'node_modules')

/** `package code` for each disagreement that docs/problems.md explains. Any other ends the run. */
const EXPLAINED = [
  '@emotion/hash FalseExportDefault',
  '@emotion/memoize FalseExportDefault',
  '@emotion/weak-memoize FalseExportDefault',
  '@eslint-community/regexpp InternalResolutionError',
  'svelte InternalResolutionError',
]

function lap(checker, names) {
  const args = [path.join(BENCH, 'laps/packages.js'), checker, MODULES, ...names]
  return JSON.parse(run(process.execPath, args, { stdio: 'pipe', maxBuffer: Infinity }))
}

function printAgreement(names, ours, theirs) {
  const marksOf = (results) => new Set(names.flatMap((name) =>
    withoutAssets(results[name].marks, ours[name].assets).map((mark) => `${name} ${mark}`)))
  const [our, their] = [marksOf(ours), marksOf(theirs)]
  const both = [...our].filter((mark) => their.has(mark))
  const sides = [[...our].filter((mark) => !their.has(mark)), [...their].filter((mark) => !our.has(mark))]
  const disputed = new Set(sides.flat().map((mark) => mark.split(' ', 2).join(' ')))
  const agreed = names.filter((name) => ![...disputed].some((dispute) => dispute.startsWith(`${name} `)))
  printTable({
    title: 'check-package against @arethetypeswrong/core',
    caption: `The same marks in every cell for ${agreed.length} of ${names.length} packages. `
      + `A mark is a code on one entry point under one resolution. Differences: ${[...disputed].join(', ') || 'none'}.`,
    header: ['', 'both', 'only resolvent', 'only attw'],
    rows: SHARED_CODES.map((code) => [
      code,
      ...[both, ...sides].map((marks) => count(marks.filter((mark) => mark.split(' ')[1] === code).length)),
    ]),
  })
  const unexplained = [...disputed].filter((dispute) => !EXPLAINED.includes(dispute))
  if (unexplained.length > 0) throw new ScriptError(`Unexplained differences: ${unexplained.join(', ')}`)
}

function packages({ laps, size }) {
  const all = installedPackages(fs.realpathSync(MODULES))
  const chosen = all.filter((_, index) => Math.floor((index + 1) * size) > Math.floor(index * size))
  // The first pass of resolvent only warms the operating system's file cache.
  lap('resolvent', chosen)
  const rounds = Array.from({ length: laps }, () => ({ ours: lap('resolvent', chosen), theirs: lap('attw', chosen) }))
  const [{ ours, theirs }] = rounds
  const failed = chosen.find((name) => ours[name].error)
  if (failed) throw new ScriptError(`checkPackage failed on ${failed}: ${ours[failed].error}`)
  const names = chosen.filter((name) => !theirs[name].error)
  for (const name of chosen) if (theirs[name].error) console.error(`attw failed on ${name}: ${theirs[name].error}`)
  printAgreement(names, ours, theirs)

  const timesOf = (side) => names.map((name) => median(rounds.map((round) => round[side][name].milliseconds)))
  const row = (label, summarise) => {
    const [our, their] = [summarise(timesOf('ours')), summarise(timesOf('theirs'))]
    return [label, our, their, ratio(their, our)]
  }
  printTable({
    title: 'Checking packages',
    caption: `${names.length} packages in turn, from disk to report, not counting the loading of either checker; `
      + `medians of ${laps}.`,
    header: ['ms', 'resolvent', 'attw', 'lead'],
    rows: [
      row('all packages', (times) => times.reduce((sum, time) => sum + time)),
      row('the median package', median),
      row('the slowest package', (times) => Math.max(...times)),
    ],
  })
}

module.exports = { packages }
