// resolvent as users get it.
'use strict'

const fs = require('node:fs')
const path = require('node:path')
const { pack } = require('../../scripts/npm.js')
const { run } = require('../../scripts/run.js')
const { makeTree } = require('./tree.js')

let packed = process.env.RESOLVENT_TEST_TARBALL

/** The path of the tarball that `npm test` packed. A test file run on its own packs one, without compiling. */
function tarball() {
  packed ??= pack(makeTree())
  return packed
}

/**
 * Unpacks the tarball as `<project>/node_modules/resolvent`, and returns that folder. Unlike `npm install`,
 * it links no bin and leaves the rest of node_modules alone, hand-made packages included.
 */
function unpackInto(project) {
  const directory = path.join(project, 'node_modules', 'resolvent')
  fs.rmSync(directory, { recursive: true, force: true })
  fs.mkdirSync(directory, { recursive: true })
  const input = fs.readFileSync(tarball())
  run('tar', ['-xzf', '-', '--strip-components=1'], { cwd: directory, input, stdio: 'pipe' })
  return directory
}

module.exports = { tarball, unpackInto }
