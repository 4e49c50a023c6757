// What `check --fix` adds to the command.
'use strict'

const { printDiffs } = require('./diff.js')
const { count } = require('./terminal.js')

/** @type {import('./flags.js').Flags} */
const FIX_FLAGS = {
  fix: { help: 'Write the fixes that are sure to mean the same file' },
  'dry-run': { help: 'With --fix: print a diff, and write nothing' },
}

/** @param {import('./terminal.js').Terminal} out @param {import('../../index.js').CheckReport} report */
function printFixes(out, { fixed, diffs, problems }) {
  if (!fixed) return
  printDiffs(out, diffs)
  const files = new Set(fixed.map(({ file }) => file)).size
  const done = `${diffs ? 'Would fix' : 'Fixed'} ${count(fixed.length, 'import')} in ${count(files, 'file')}`
  out.line`${done}; ${count(problems.length, 'problem')} left`
}

module.exports = { FIX_FLAGS, printFixes }
