// Installs what the tests need, builds the addon, and runs the Rust and JavaScript tests.
// Usage: npm test -- [--quick] [--old-glibc] [part of a test file's path ...]
// The flags are those of scripts/build.js. Naming files leaves out the Rust tests.
'use strict'

const { spawn } = require('node:child_process')
const { once } = require('node:events')
const fs = require('node:fs')
const os = require('node:os')
const path = require('node:path')
const { parseArgs } = require('node:util')
const { BUILD_FLAGS, build } = require('./build.js')
const { filesBelow, installBelow, pack } = require('./npm.js')
const { ROOT, ScriptError, main, run } = require('./run.js')

const TESTS = path.join(ROOT, '__test__')

/**
 * Listed here because Node 20's runner takes no globs.
 * @param {string[]} filters
 */
function testFiles(filters) {
  const files = filesBelow(TESTS)
    .map((file) => path.relative(ROOT, file))
    .filter((file) => file.endsWith('.test.js'))
    .filter((file) => filters.length === 0 || filters.some((filter) => file.includes(path.normalize(filter))))
  if (files.length === 0) throw new ScriptError(`No test file matches ${filters.join(' or ')}.`)
  return files
}

/** @param {string[]} files */
function runJavaScriptTests(files) {
  const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'resolvent-pack-'))
  try {
    const env = { ...process.env, RESOLVENT_TEST_TARBALL: pack(scratch) }
    const flags = ['--test', '--test-reporter=spec', `--test-concurrency=${os.availableParallelism()}`]
    run(process.execPath, [...flags, ...files], { env })
  } finally {
    fs.rmSync(scratch, { recursive: true, force: true })
  }
}

/**
 * A release build ends with minutes of work for one core, so the others do `meanwhile`.
 * @param {string[]} flags
 * @param {() => void} meanwhile
 */
async function buildBeside(flags, meanwhile) {
  // Two progress bars would overwrite each other.
  const env = { ...process.env, CARGO_TERM_PROGRESS_WHEN: 'never' }
  const child = spawn(process.execPath, [require.resolve('./build.js'), ...flags], { stdio: 'inherit', env })
  const ended = once(child, 'exit')
  try {
    meanwhile()
  } finally {
    await ended
  }
  const [exitCode] = await ended
  if (exitCode !== 0) throw new ScriptError('The addon was not built; the messages are above.')
}

main(async () => {
  const { values, positionals } = parseArgs({ options: BUILD_FLAGS, allowPositionals: true })
  const files = testFiles(positionals)
  const installAndTestRust = () => {
    installBelow(TESTS)
    if (positionals.length === 0) run('cargo', ['test'])
  }
  if (values.quick) {
    // It shares its folder with the build of the Rust tests, so the two cannot run at once.
    build(values)
    installAndTestRust()
  } else {
    await buildBeside(Object.keys(values).map((name) => `--${name}`), installAndTestRust)
  }
  runJavaScriptTests(files)
})
