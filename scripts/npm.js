// Installing and packing, for the scripts, the tests and the benchmark.
'use strict'

const fs = require('node:fs')
const path = require('node:path')
const { run } = require('./run.js')

function npm(args, options) {
  // An enclosing `npm run` exports where its own project is, which would mislead this npm.
  const inherited = Object.entries(process.env).filter(([name]) => !/^npm_config_(local_)?prefix$/i.test(name))
  const settings = { env: Object.fromEntries(inherited), ...options }
  if (process.platform !== 'win32') return run('npm', args, settings)
  // On Windows npm is a batch file, which only a shell can start.
  return run('npm', args.map((arg) => `"${arg}"`), { ...settings, shell: true })
}

/** Installs what a folder's lock file pins, unless that was done since the lock file last changed. */
function install(directory) {
  const modified = (file) => fs.statSync(path.join(directory, file), { throwIfNoEntry: false })?.mtimeMs ?? 0
  if (modified('node_modules/.package-lock.json') > modified('package-lock.json')) return
  console.error(`Installing packages in ${path.relative('', directory) || '.'}`)
  npm(['ci', '--ignore-scripts', '--include=dev', '--include=optional', '--no-audit', '--no-fund'], {
    cwd: directory,
    stdio: ['ignore', process.stderr, process.stderr],
  })
}

/** Installs every folder at or below `directory` that has a lock file. */
function installBelow(directory) {
  for (const file of filesBelow(directory)) {
    if (path.basename(file) === 'package-lock.json') install(path.dirname(file))
  }
}

/** The project's own files below a folder, sorted. */
function filesBelow(directory) {
  return fs.readdirSync(directory, { withFileTypes: true })
    .filter((entry) => entry.name !== 'node_modules')
    .flatMap((entry) => {
      const file = path.join(directory, entry.name)
      return entry.isDirectory() ? filesBelow(file) : file
    })
    .sort()
}

/** Packs resolvent with the addon as it is now built. Returns the tarball's path. */
function pack(destination, options) {
  const args = ['pack', '--ignore-scripts', '--json', '--pack-destination', destination]
  const [{ filename }] = Object.values(JSON.parse(npm(args, { stdio: 'pipe', ...options })))
  return path.join(destination, filename)
}

module.exports = { filesBelow, install, installBelow, npm, pack }
