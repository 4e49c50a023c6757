// A release refuses a Linux binary that needs a recent glibc.
'use strict'

const assert = require('node:assert/strict')
const fs = require('node:fs')
const path = require('node:path')
const { describe, test } = require('node:test')
const { PREBUILT_PLATFORMS, currentPlatform } = require('../../lib/platform.js')
const { unmetOnOldestGlibc } = require('../../scripts/glibc.js')
const { run } = require('../../scripts/run.js')
const { needs } = require('../support/needs.js')
const { makeTree } = require('../support/tree.js')

const glibc = { skip: !currentPlatform().endsWith('-gnu') && 'the C library here is not glibc' }

/** A shared library that calls the function. */
function libraryThatCalls(name) {
  const folder = makeTree({ 'a.c': `int ${name}(void); int start(void) { return ${name}(); }` })
  run('cc', ['-shared', '-fPIC', '-o', 'a.node', 'a.c'], { cwd: folder, stdio: 'pipe' })
  return path.join(folder, 'a.node')
}

describe('the check of glibc', needs.all(glibc, needs.program('cc'), needs.program('readelf')), () => {
  test('passes old functions and those of Node-API', () => {
    for (const name of ['getpid', 'napi_get_version']) assert.deepEqual(unmetOnOldestGlibc(libraryThatCalls(name)), [])
  })

  test('names a later version, and a function that the linker did not find', () => {
    assert.deepEqual(unmetOnOldestGlibc(libraryThatCalls('getrandom')), ['GLIBC_2.25'])
    assert.deepEqual(unmetOnOldestGlibc(libraryThatCalls('not_in_glibc')), ['not_in_glibc'])
  })

  test('stops a release before anything is packed', () => {
    const [old, recent] = ['getpid', 'getrandom'].map((name) => fs.readFileSync(libraryThatCalls(name)))
    const files = Object.fromEntries(PREBUILT_PLATFORMS.map((platform) => [`resolvent.${platform}.node`, old]))
    const [binaries, output] = [makeTree({ ...files, 'resolvent.linux-x64-gnu.node': recent }), makeTree()]
    const release = () => run(process.execPath, ['scripts/release.js', binaries, output], { stdio: 'pipe' })
    assert.throws(release, /resolvent\.linux-x64-gnu\.node needs GLIBC_2\.25, which glibc 2\.17 lacks/)
    assert.deepEqual(fs.readdirSync(output), [])
  })
})
