'use strict'

const { PROJECT_FLAGS } = require('./flags.js')
const { printHint } = require('./results.js')
const { count, shorten } = require('./terminal.js')

/** @typedef {import('./terminal.js').Terminal} Terminal */

/** A check that ends sooner shows no progress. */
const PATIENCE_MS = 400

/** @param {Terminal} out @param {import('../../index.js').CheckReport} report */
function print(out, { files, imports, problems }) {
  for (const { file, line, column, code, message, hints } of problems) {
    out.line`${out.cyan(`${shorten(file)}:${line}:${column}`)} ${out.red(code)}`
    out.paragraph('  ', shorten(message))
    for (const hint of hints) printHint(out, '  ', hint)
    out.line``
  }
  const verdict = problems.length > 0 ? out.red(`✗ ${count(problems.length, 'problem')}`) : out.green('✓ No problems')
  out.line`${verdict} in ${count(imports, 'import')} of ${count(files, 'file')}`
}

/** @type {import('./main.js').Command} */
module.exports = {
  operands: '[paths...]',
  summary: 'Find the imports that do not resolve',
  details: 'Takes files and folders, by default the current one. Skips node_modules and what .gitignore lists.',
  flags: {
    runtime: { value: 'node', help: "Also find what fails when Node runs tsc's output" },
    ...PROJECT_FLAGS,
  },
  async run(paths, options, err) {
    const started = performance.now()
    let isShown = false
    /** @param {import('../../index.js').CheckProgress} progress */
    const onProgress = ({ done, total }) => {
      isShown = performance.now() - started > PATIENCE_MS
      if (isShown) err.status(`Checking: ${done.toLocaleString('en')} of ${count(total, 'file')}`)
    }
    try {
      const report = await require('../index.js').check(paths.length > 0 ? paths : '.', { ...options, onProgress })
      return { isFine: report.problems.length === 0, json: report, print: (out) => print(out, report) }
    } finally {
      if (isShown) err.status('')
    }
  },
}
