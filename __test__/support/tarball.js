// resolvent as users get it.
'use strict'

const fs = require('node:fs')
const path = require('node:path')
const { gunzipSync } = require('node:zlib')
const { pack } = require('../../scripts/npm.js')
const { makeTree, writeTree } = require('./tree.js')

let packed = process.env.RESOLVENT_TEST_TARBALL
let packedFiles

/** The path of the tarball that `npm test` packed. A test file run on its own packs one, without compiling. */
function tarball() {
  packed ??= pack(makeTree())
  return packed
}

/** The files in a tarball of npm's, as `writeTree` takes them. Not every system has a `tar` program. */
function filesIn(file) {
  const [archive, files, BLOCK] = [gunzipSync(fs.readFileSync(file)), {}, 512]
  // Each file is a header in the ustar format, and then its content in whole blocks. Zeros end the archive.
  for (let start = 0; archive[start];) {
    const field = (offset, length) => archive.toString('utf8', start + offset, start + offset + length).split('\0')[0]
    const [name, size, prefix] = [field(0, 100), parseInt(field(124, 12), 8), field(345, 155)]
    start += BLOCK
    files[path.posix.relative('package', path.posix.join(prefix, name))] = archive.subarray(start, start + size)
    start += Math.ceil(size / BLOCK) * BLOCK
  }
  return files
}

/**
 * Unpacks the tarball as `<project>/node_modules/resolvent`, and returns that folder. Unlike `npm install`,
 * it links no bin and leaves the rest of node_modules alone, hand-made packages included.
 */
function unpackInto(project) {
  const directory = path.join(project, 'node_modules', 'resolvent')
  fs.rmSync(directory, { recursive: true, force: true })
  writeTree(directory, (packedFiles ??= filesIn(tarball())))
  return directory
}

module.exports = { tarball, unpackInto }
