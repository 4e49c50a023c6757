'use strict'

const { GRAPH_FLAGS, printUnfollowed, readGraph, relativePaths } = require('./graph-reading.js')
const { count, join } = require('./terminal.js')

/** @import * as api from '../../index.js' */
/** @import { Terminal } from './terminal.js' */

/** How many of a group's files that are not on its route are named. */
const MOST_OTHERS = 10

/** @param {api.Import} step */
const remarkOn = ({ erased, form }) => (erased ? ' (types)' : form === 'dynamic' ? ' (dynamic)' : '')

/** @param {Terminal} out @param {{ files: number, cycles: api.Cycle[] }} report */
function print(out, { files, cycles }) {
  const relative = relativePaths()
  for (const cycle of cycles) {
    const onRoute = new Set(cycle.route.map((step) => step.file))
    const others = cycle.files.filter((file) => !onRoute.has(file))
    out.line`${out.red(`A cycle of ${count(cycle.files.length, 'file')}`)}`
    out.table(cycle.route.map((step) => [
      out.cyan(`${relative(step.file)}:${step.line}:${step.column}`),
      join(`imports '${step.specifier}'`, out.dim(remarkOn(step))),
    ]))
    if (others.length > 0) out.line`  Longer routes pass through:`
    for (const file of others.slice(0, MOST_OTHERS)) out.line`    ${relative(file)}`
    const unnamed = others.length - MOST_OTHERS
    if (unnamed > 0) out.line`    ${out.dim(`and ${unnamed} more, which --json lists`)}`
    out.line``
  }
  const verdict = cycles.length > 0 ? out.red(`✗ ${count(cycles.length, 'cycle')}`) : out.green('✓ No cycles')
  out.line`${verdict} in ${count(files, 'file')}`
}

/** @type {import('./main.js').Command} */
module.exports = {
  operands: '[paths...]',
  summary: 'Find the files that import one another',
  details: 'Takes files and folders, by default the current one. Counts only what is loaded when the program starts.',
  flags: {
    dynamic: { help: 'Also count import(), and require inside a function' },
    types: { help: 'Also count the imports that tsc erases' },
    ...GRAPH_FLAGS,
  },
  async run(paths, { dynamic, types, ...options }, err) {
    const graph = await readGraph(paths, options, err)
    const report = { files: graph.files().length, cycles: graph.cycles({ dynamic, types }) }
    printUnfollowed(err, graph.unfollowed().filter(({ cause }) => dynamic || cause !== 'computed'))
    return { isFine: report.cycles.length === 0, json: report, print: (out) => print(out, report) }
  },
}
