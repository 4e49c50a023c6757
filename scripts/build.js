// Compiles the addon and puts it where lib/addon.js looks first.
// Usage: node scripts/build.js [--quick]
'use strict'

const { spawnSync } = require('node:child_process')
const fs = require('node:fs')
const path = require('node:path')
const { parseArgs } = require('node:util')
const { currentPlatform } = require('../lib/platform.js')
const { ROOT, ScriptError, main } = require('./run.js')

/** Returns the shared library's path as cargo reports it, which holds under any target folder setting. */
function compile(quick) {
  // `cargo build` also makes the rlib that the tests need, and then silently leaves out link-time optimisation.
  const command = quick ? ['build'] : ['rustc', '--release', '--crate-type=cdylib']
  const args = [...command, '--lib', '--message-format=json-render-diagnostics']
  const cargo = spawnSync('cargo', args, {
    cwd: ROOT,
    stdio: ['ignore', 'pipe', 'inherit'],
    encoding: 'utf8',
    maxBuffer: Infinity,
  })
  if (cargo.error?.code === 'ENOENT') {
    const [, minimum] = /^rust-version = "(.+)"/m.exec(fs.readFileSync(path.join(ROOT, 'Cargo.toml'), 'utf8'))
    throw new ScriptError(
      `Building resolvent needs Rust ${minimum} or later, and there is no \`cargo\` on the PATH.\n`
      + 'Install it from https://rustup.rs and try again.',
    )
  }
  if (cargo.error) throw cargo.error
  if (cargo.status !== 0) throw new ScriptError('cargo could not build the addon; its messages are above.')

  const library = cargo.stdout.split('\n')
    .filter((line) => line.startsWith('{'))
    .map((line) => JSON.parse(line))
    .filter((message) => message.reason === 'compiler-artifact' && message.target.name === 'resolvent')
    .flatMap((artifact) => artifact.filenames)
    .find((file) => /\.(so|dylib|dll)$/.test(file))
  if (!library) throw new ScriptError('cargo built no shared library. Is the target linked statically (crt-static)?')
  return library
}

function build({ quick = false } = {}) {
  const library = compile(quick)
  const addon = path.join(ROOT, `resolvent.${currentPlatform()}.node`)
  // Writing over a library in place crashes every process that has it loaded.
  const partial = `${addon}.${process.pid}.tmp`
  try {
    fs.copyFileSync(library, partial)
    fs.renameSync(partial, addon)
  } finally {
    fs.rmSync(partial, { force: true })
  }
  // Not stdout, which `npm pack --json` shares with the prepare script.
  console.error(`Built ${path.basename(addon)} (${quick ? 'dev' : 'release'} profile)`)
}

if (require.main === module) {
  main(() => {
    // npm 10 runs `prepare` on `npm pack` even under --ignore-scripts.
    if (process.env.npm_lifecycle_event === 'prepare' && process.env.npm_config_ignore_scripts === 'true') return
    build(parseArgs({ options: { quick: { type: 'boolean' } } }).values)
  })
}

module.exports = { build }
