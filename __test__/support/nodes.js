// Real Node.js binaries of other versions, which npm installs on Linux x64 only.
'use strict'

const { spawnSync } = require('node:child_process')
const path = require('node:path')

/**
 * Node 22, 24 or 26 as `{ name, path, version, skip }`. `skip` is false or the reason why it cannot run
 * here, ready for `test(name, { skip }, ...)`.
 */
function nodeBinary(major) {
  const name = `Node ${major}`
  const binary = path.join(__dirname, `../node_modules/node${major}/bin/node`)
  const { status, stdout } = spawnSync(binary, ['--print', 'process.versions.node'], { encoding: 'utf8' })
  if (status === 0) return { name, path: binary, version: stdout.trim(), skip: false }
  // Where the binaries do run, a failed optional install must not pass for a skip.
  if (require('../../lib/platform.js').currentPlatform() === 'linux-x64-gnu') {
    throw new Error(`${binary} does not run. Run \`npm ci\` in __test__.`)
  }
  return { name, path: binary, version: undefined, skip: `${name} is installed for Linux x64 with glibc only` }
}

/** The running Node, then 22, 24 and 26, each as `nodeBinary` describes it. */
function nodeBinaries() {
  const version = process.versions.node
  const running = { name: `the running Node (${version})`, path: process.execPath, version, skip: false }
  return [running, ...[22, 24, 26].map(nodeBinary)]
}

module.exports = { nodeBinaries, nodeBinary }
