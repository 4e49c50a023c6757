// The pieces of output that several commands share.
'use strict'

const { join, shorten } = require('./terminal.js')

/** @param {Exclude<import('../../index.js').Resolution, { type: 'error' }>} resolution */
function targetOf(resolution) {
  if (resolution.type === 'file') return resolution.path
  if (resolution.type === 'builtin') return resolution.id
  return resolution.type === 'url' ? resolution.url : ''
}

/**
 * @param {import('./terminal.js').Terminal} out
 * @param {string} indent
 * @param {import('../../index.js').Explanation['hints'][number]} hint
 */
function printHint(out, indent, { message, fix }) {
  out.paragraph(join(indent, out.yellow('hint ')), shorten(message))
  if (fix) out.paragraph(join(indent, out.green('fix  ')), shorten(fix.description))
}

module.exports = { printHint, targetOf }
