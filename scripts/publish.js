// Publishes the tarballs that scripts/release.js made, to the registry that npm is set up for.
// Usage: node scripts/publish.js [--provenance] <folder of tarballs>
'use strict'

const fs = require('node:fs')
const path = require('node:path')
const { parseArgs } = require('node:util')
const { PREBUILT_PLATFORMS } = require('../lib/platform.js')
const { version } = require('../package.json')
const { npm } = require('./npm.js')
const { ScriptError, main } = require('./run.js')

/** In the order to publish them: resolvent must never be installable before its binaries are. */
const PACKAGES = [...PREBUILT_PLATFORMS.map((platform) => `resolvent-${platform}`), 'resolvent']

/** @param {string} name */
function isPublished(name) {
  try {
    return npm(['view', `${name}@${version}`, 'version', '--prefer-online'], { stdio: 'pipe' }).trim() === version
  } catch {
    // The registry does not know it. Any other trouble will also stop `npm publish`, which says what it is.
    return false
  }
}

main(() => {
  const { values, positionals } = parseArgs({ options: { provenance: { type: 'boolean' } }, allowPositionals: true })
  if (positionals.length !== 1) throw new ScriptError('Usage: node scripts/publish.js [--provenance] <folder>')
  /** @param {string} name */
  const tarballOf = (name) => path.resolve(positionals[0], `${name}-${version}.tgz`)
  const missing = PACKAGES.map(tarballOf).filter((file) => !fs.existsSync(file))
  if (missing.length > 0) throw new ScriptError(`Nothing was published. These are missing:\n${missing.join('\n')}`)

  // A plain `npm install resolvent` must not get a version such as 1.0.0-beta.1.
  const tag = version.includes('-') ? 'next' : 'latest'
  const flags = ['--access=public', `--tag=${tag}`, ...(values.provenance ? ['--provenance'] : [])]
  for (const name of PACKAGES) {
    // A version can be published only once, so a release that broke off goes on from where it stopped.
    if (isPublished(name)) console.log(`${name}@${version} is published already`)
    else npm(['publish', tarballOf(name), ...flags])
  }
})
