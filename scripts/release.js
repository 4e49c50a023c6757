// Makes the tarballs of a release: one for each platform, and resolvent itself with no binary in it.
// Usage: node scripts/release.js <folder of resolvent.*.node files> <output folder>
'use strict'

const fs = require('node:fs')
const os = require('node:os')
const path = require('node:path')
const { PREBUILT_PLATFORMS } = require('../lib/platform.js')
const { OLDEST_GLIBC, unmetOnOldestGlibc } = require('./glibc.js')
const { npm, pack } = require('./npm.js')
const { ROOT, ScriptError, main } = require('./run.js')

/** @param {string} directory */
const readManifest = (directory) => JSON.parse(fs.readFileSync(path.join(directory, 'package.json'), 'utf8'))
/** @param {string} platform */
const binaryName = (platform) => `resolvent.${platform}.node`

/** The registry accepts provenance only for a package that names the repository whose workflow built it. */
function repository() {
  const { GITHUB_SERVER_URL: server, GITHUB_REPOSITORY: name } = process.env
  return server && name ? { type: 'git', url: `git+${server}/${name}.git` } : readManifest(ROOT).repository
}

/**
 * Returns the tarball's path.
 * @param {object} manifest
 * @param {Record<string, string>} files For each name in the package, the file to copy.
 * @param {string} output
 */
function packStaged(manifest, files, output) {
  const stage = fs.mkdtempSync(path.join(os.tmpdir(), 'resolvent-release-'))
  try {
    for (const [name, source] of Object.entries(files)) fs.cpSync(source, path.join(stage, name))
    const text = JSON.stringify({ ...manifest, repository: repository() }, null, 2)
    fs.writeFileSync(path.join(stage, 'package.json'), `${text}\n`)
    return pack(output, { cwd: stage })
  } finally {
    fs.rmSync(stage, { recursive: true, force: true })
  }
}

/** @type {(platform: string, binaries: string, output: string) => string} */
function packPlatform(platform, binaries, output) {
  const { version, engines } = readManifest(ROOT)
  const manifest = { ...readManifest(path.join(ROOT, 'npm', platform)), version, engines }
  const binary = binaryName(platform)
  return packStaged(manifest, { LICENSE: path.join(ROOT, 'LICENSE'), [binary]: path.join(binaries, binary) }, output)
}

/**
 * The platform packages become optional dependencies only here. In the repository they would name a version
 * that is not published yet, which breaks `npm ci`, and fetch a second binary for every install from git.
 * @param {string} output
 */
function packMain(output) {
  const { scripts, ...manifest } = readManifest(ROOT)
  manifest.optionalDependencies = Object.fromEntries(
    PREBUILT_PLATFORMS.map((platform) => [`resolvent-${platform}`, manifest.version]),
  )
  const listing = npm(['pack', '--dry-run', '--ignore-scripts', '--json'], { stdio: 'pipe' })
  /** @type {{ files: { path: string }[] }[]} */
  const [{ files }] = Object.values(JSON.parse(listing))
  const names = files.map((file) => file.path).filter((name) => !name.endsWith('.node'))
  return packStaged(manifest, Object.fromEntries(names.map((name) => [name, path.join(ROOT, name)])), output)
}

/** @param {string} binaries */
function checkBinaries(binaries) {
  const missing = PREBUILT_PLATFORMS.map(binaryName).filter((name) => !fs.existsSync(path.join(binaries, name)))
  if (missing.length > 0) throw new ScriptError(`No release: ${binaries} lacks ${missing.join(', ')}.`)
  for (const name of PREBUILT_PLATFORMS.filter((platform) => platform.endsWith('-gnu')).map(binaryName)) {
    const unmet = unmetOnOldestGlibc(path.join(binaries, name)).join(', ')
    if (unmet) throw new ScriptError(`No release: ${name} needs ${unmet}, which glibc ${OLDEST_GLIBC} lacks.`)
  }
}

/** @param {string[]} folders */
function release([binaries, output]) {
  if (!output) throw new ScriptError('Usage: node scripts/release.js <folder of binaries> <output folder>')
  checkBinaries(binaries)
  fs.mkdirSync(output, { recursive: true })
  for (const platform of PREBUILT_PLATFORMS) console.log(packPlatform(platform, binaries, output))
  console.log(packMain(output))
}

if (require.main === module) main(() => release(process.argv.slice(2).map((folder) => path.resolve(folder))))

module.exports = { packMain, packPlatform }
