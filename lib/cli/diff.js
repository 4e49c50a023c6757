// What `--dry-run` prints: a patch that `git apply` takes.
'use strict'

const path = require('node:path')
const { escapeControls } = require('./terminal.js')

/** Tabs and a carriage return at the end belong to the patch, and cannot drive a terminal. @param {string} line */
function harmless(line) {
  const end = line.endsWith('\r') ? '\r' : ''
  return line.slice(0, line.length - end.length).split('\t').map(escapeControls).join('\t') + end
}

/** @param {import('./terminal.js').Terminal} out @param {import('../../index.js').Diff[]} [diffs] */
function printDiffs(out, diffs = []) {
  for (const { file, lines } of diffs) {
    const name = path.relative('.', file).replaceAll(path.sep, '/')
    out.line`${out.bold(`--- a/${name}`)}`
    out.line`${out.bold(`+++ b/${name}`)}`
    for (const line of lines) {
      const colour = { '-': out.red, '+': out.green, '@': out.cyan }[line[0]]
      out.write(`${colour ? colour(line[0]).text : line[0]}${harmless(line.slice(1))}\n`)
    }
  }
  if (diffs.length > 0) out.line``
}

module.exports = { printDiffs }
