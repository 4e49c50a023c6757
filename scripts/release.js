// Makes the tarballs of a release: one for each platform, and resolvent itself with no binary in it.
// Usage: node scripts/release.js <folder of resolvent.*.node files> <output folder>
'use strict'

const fs = require('node:fs')
const os = require('node:os')
const path = require('node:path')
const { PREBUILT_PLATFORMS } = require('../lib/platform.js')
const { npm, pack } = require('./npm.js')
const { ROOT, ScriptError, main } = require('./run.js')

const readManifest = (directory) => JSON.parse(fs.readFileSync(path.join(directory, 'package.json'), 'utf8'))
const binaryName = (platform) => `resolvent.${platform}.node`

/** Packs a manifest with `{ name in the package: file to copy }`. Returns the tarball's path. */
function packStaged(manifest, files, output) {
  const stage = fs.mkdtempSync(path.join(os.tmpdir(), 'resolvent-release-'))
  try {
    for (const [name, source] of Object.entries(files)) fs.cpSync(source, path.join(stage, name))
    fs.writeFileSync(path.join(stage, 'package.json'), `${JSON.stringify(manifest, null, 2)}\n`)
    return pack(output, { cwd: stage })
  } finally {
    fs.rmSync(stage, { recursive: true, force: true })
  }
}

function packPlatform(platform, binaries, output) {
  const { version, engines, repository } = readManifest(ROOT)
  const manifest = { ...readManifest(path.join(ROOT, 'npm', platform)), version, engines, repository }
  const binary = binaryName(platform)
  return packStaged(manifest, { LICENSE: path.join(ROOT, 'LICENSE'), [binary]: path.join(binaries, binary) }, output)
}

/**
 * The platform packages become optional dependencies only here. In the repository they would name a version
 * that is not published yet, which breaks `npm ci`, and fetch a second binary for every install from git.
 */
function packMain(output) {
  const { scripts, ...manifest } = readManifest(ROOT)
  manifest.optionalDependencies = Object.fromEntries(
    PREBUILT_PLATFORMS.map((platform) => [`resolvent-${platform}`, manifest.version]),
  )
  const listing = npm(['pack', '--dry-run', '--ignore-scripts', '--json'], { stdio: 'pipe' })
  const [{ files }] = Object.values(JSON.parse(listing))
  const names = files.map((file) => file.path).filter((name) => !name.endsWith('.node'))
  return packStaged(manifest, Object.fromEntries(names.map((name) => [name, path.join(ROOT, name)])), output)
}

function release([binaries, output]) {
  if (!output) throw new ScriptError('Usage: node scripts/release.js <folder of binaries> <output folder>')
  const missing = PREBUILT_PLATFORMS.map(binaryName).filter((name) => !fs.existsSync(path.join(binaries, name)))
  if (missing.length > 0) throw new ScriptError(`No release: ${binaries} lacks ${missing.join(', ')}.`)
  fs.mkdirSync(output, { recursive: true })
  // In the order to publish them: resolvent must never be installable before its binaries are.
  for (const platform of PREBUILT_PLATFORMS) console.log(packPlatform(platform, binaries, output))
  console.log(packMain(output))
}

if (require.main === module) main(() => release(process.argv.slice(2).map((folder) => path.resolve(folder))))

module.exports = { packMain, packPlatform }
