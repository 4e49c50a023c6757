// What the scripts share: running commands, and ending on a plain message when one fails.
'use strict'

const { spawnSync } = require('node:child_process')
const path = require('node:path')

const ROOT = path.dirname(__dirname)

/** A failure whose message says it all, so that no stack is printed. */
class ScriptError extends Error {}

/**
 * Runs a command to its end, in the repository's root unless told otherwise. Returns its output if piped.
 * @param {string} command
 * @param {string[]} args
 * @param {import('node:child_process').SpawnSyncOptions} [options]
 */
function run(command, args, options) {
  const result = spawnSync(command, args, {
    cwd: ROOT,
    stdio: 'inherit',
    encoding: 'utf8',
    maxBuffer: Infinity,
    ...options,
  })
  if (result.status === 0) return String(result.stdout ?? '')
  const reason = result.error?.message ?? result.signal ?? `exit code ${result.status}`
  const output = `${result.stdout ?? ''}${result.stderr ?? ''}`
  throw new ScriptError(`\`${[path.basename(command), ...args].join(' ')}\` failed: ${reason}\n${output}`.trim())
}

/** @param {() => unknown} script */
async function main(script) {
  try {
    await script()
  } catch (/** @type {any} */ error) {
    const isExpected = error instanceof ScriptError || String(error.code).startsWith('ERR_PARSE_ARGS')
    console.error(isExpected ? error.message : error)
    process.exitCode = 1
  }
}

module.exports = { ROOT, ScriptError, main, run }
