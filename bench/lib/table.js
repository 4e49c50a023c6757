// Markdown tables that also line up in a terminal.
'use strict'

const count = (value) => value.toLocaleString('en-US')

/** About three significant digits, which is more than timings hold. */
function figure(value) {
  if (value === undefined) return '-'
  const decimals = Math.abs(value) >= 100 ? 0 : Math.abs(value) >= 10 ? 1 : 2
  return value.toLocaleString('en-US', { minimumFractionDigits: decimals, maximumFractionDigits: decimals })
}

function ratio(numerator, denominator) {
  const value = numerator / denominator
  return value > 0 && value < Infinity ? `${value.toFixed(value < 10 ? 2 : 0)}x` : '-'
}

/** The first column holds labels. Cells that are not strings are formatted as figures. */
function printTable({ title, caption, header, rows }) {
  const cells = [header, ...rows].map((row) => row.map((cell) => (typeof cell === 'string' ? cell : figure(cell))))
  const widths = header.map((_, column) => Math.max(4, ...cells.map((row) => row[column].length)))
  const pad = (cell, column) => (column === 0 ? cell.padEnd(widths[0]) : cell.padStart(widths[column]))
  const rule = widths.map((width, column) => (column === 0 ? '-'.repeat(width) : `${'-'.repeat(width - 1)}:`))
  const lines = [cells[0], rule, ...cells.slice(1)].map((row) => `| ${row.map(pad).join(' | ')} |`)
  console.log(`### ${title}\n\n${caption}\n\n${lines.join('\n')}\n`)
}

module.exports = { count, figure, printTable, ratio }
