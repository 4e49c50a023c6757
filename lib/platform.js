// Names the platforms that binaries are built for. Telling glibc from musl is slow, so the loader uses this file only
// to explain a failure.
'use strict'

/** The platforms that have a package under npm/. */
const PREBUILT_PLATFORMS = [
  'darwin-arm64',
  'darwin-x64',
  'linux-arm64-gnu',
  'linux-arm64-musl',
  'linux-x64-gnu',
  'linux-x64-musl',
  'win32-arm64-msvc',
  'win32-x64-msvc',
]

/** @returns {string} The running Node's platform, as it is spelled in `resolvent.<platform>.node`. */
function currentPlatform() {
  const base = `${process.platform}-${process.arch}`
  if (process.platform === 'win32') return `${base}-msvc`
  if (process.platform !== 'linux') return base
  const report = /** @type {{ header: { glibcVersionRuntime?: string } }} */ (process.report.getReport())
  return `${base}-${report.header.glibcVersionRuntime ? 'gnu' : 'musl'}`
}

module.exports = { PREBUILT_PLATFORMS, currentPlatform }
