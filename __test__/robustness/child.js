// Runs a function in a process of its own, for what would harm or outlast the test runner.
'use strict'

const assert = require('node:assert/strict')
const { spawnSync } = require('node:child_process')

const LIBRARY = require.resolve('../../lib/index.js')

/**
 * Calls `work(input, library)`, with the library's path, in a new Node and gives its result.
 * `work` can use nothing from its own file. The process must end by itself, and successfully.
 */
function inChild(work, input, { node = process.execPath, shell, minutes = 5 } = {}) {
  const source = `Promise.resolve((${work})(...${JSON.stringify([input, LIBRARY])}))
    .then((result) => console.log(JSON.stringify(result)))`
  const command = [...(shell ? ['sh', '-c', `${shell} && exec "$0" "$@"`] : []), node, '-']
  const options = { input: source, encoding: 'utf8', timeout: minutes * 60_000 }
  const { status, signal, stdout, stderr } = spawnSync(command[0], command.slice(1), options)
  assert.deepEqual({ status, signal }, { status: 0, signal: null }, stderr)
  return JSON.parse(stdout)
}

module.exports = { inChild }
