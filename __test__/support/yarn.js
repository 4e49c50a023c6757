// Real Yarn 4 installs with Plug'n'Play.
'use strict'

const { execFileSync } = require('node:child_process')
const fs = require('node:fs')
const path = require('node:path')
const { npm } = require('../../scripts/npm.js')
const { makeTree, writeTree } = require('./tree.js')

const YARN = require.resolve('@yarnpkg/cli-dist/bin/yarn.js')

let registry

/** Runs Yarn in a project. It sees none of the user's settings, and asks the registry that npm would. */
function yarn(project, ...args) {
  registry ??= npm(['config', 'get', 'registry'], { stdio: 'pipe' }).trim()
  const inherited = Object.entries(process.env).filter(([name]) => !/^(YARN_|NODE_OPTIONS$)/i.test(name))
  const env = {
    ...Object.fromEntries(inherited),
    YARN_RC_FILENAME: '.yarnrc-test.yml',
    YARN_NPM_REGISTRY_SERVER: registry,
    YARN_UNSAFE_HTTP_WHITELIST: new URL(registry).hostname,
    YARN_ENABLE_TELEMETRY: 'false',
    YARN_ENABLE_IMMUTABLE_INSTALLS: 'false',
    YARN_ENABLE_HARDENED_MODE: 'false',
  }
  try {
    return execFileSync(process.execPath, [YARN, ...args], { cwd: project, env, encoding: 'utf8', stdio: 'pipe' })
  } catch (error) {
    throw new Error(`yarn ${args.join(' ')} failed:\n${error.stdout}${error.stderr}`, { cause: error })
  }
}

/**
 * Installs the project in that folder, or installs it again. `settings` are those of a .yarnrc.yml. The global
 * cache is a temp folder, unless they name one. A `file:` dependency, folder or tarball, becomes a zip archive.
 */
function yarnInstall(project, settings = {}) {
  if (!fs.existsSync(path.join(project, 'yarn.lock'))) {
    writeTree(project, { 'yarn.lock': '', '.yarnrc-test.yml': { globalFolder: makeTree(), ...settings } })
  }
  yarn(project, 'install')
}

/** Runs Node as `yarn node` would, with the project's runtime loaded. Gives what it printed. */
function nodeWithPnp(project, args, options = {}) {
  const runtime = ['--require', path.join(project, '.pnp.cjs')]
  return execFileSync(
    process.execPath, [...runtime, ...args], { cwd: project, encoding: 'utf8', stdio: 'pipe', ...options },
  )
}

module.exports = { nodeWithPnp, yarn, yarnInstall }
