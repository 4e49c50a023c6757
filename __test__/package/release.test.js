// A release, rehearsed: packed and published by the scripts of the workflow, and installed by each package manager.
'use strict'

const assert = require('node:assert/strict')
const { spawnSync } = require('node:child_process')
const fs = require('node:fs')
const path = require('node:path')
const { after, before, describe, test } = require('node:test')
const { PREBUILT_PLATFORMS, currentPlatform } = require('../../lib/platform.js')
const { version } = require('../../package.json')
const { npm } = require('../../scripts/npm.js')
const { packMain, packPlatform } = require('../../scripts/release.js')
const { ROOT, run } = require('../../scripts/run.js')
const { needs } = require('../support/needs.js')
const { makeTree, writeTree } = require('../support/tree.js')
const { startRegistry } = require('./registry.js')
const { PNPM, bun } = require('./tools.js')

const PLATFORM = currentPlatform()
const OTHER = PLATFORM === 'darwin-arm64' ? { os: 'win32', cpu: 'x64' } : { os: 'darwin', cpu: 'arm64' }
const OTHER_PLATFORM = PREBUILT_PLATFORMS.find((platform) => platform.startsWith(`${OTHER.os}-${OTHER.cpu}`))
const YARN = require.resolve('@yarnpkg/cli-dist/bin/yarn.js')

/** Prints whether resolvent finds itself where the runtime does, or else why it did not load. */
const PROGRAM = `
  try {
    const { path } = require('resolvent').resolveSync('resolvent', __filename, { mode: 'node' })
    console.log(path === require.resolve('resolvent') ? 'agrees' : path)
  } catch (error) {
    console.log(error.message)
  }`

describe('a release', { skip: !PREBUILT_PLATFORMS.includes(PLATFORM) && `${PLATFORM} has no package` }, () => {
  const [home, tarballs] = [makeTree(), makeTree()]
  let registry, env

  const options = (cwd) => ({ cwd, env, stdio: 'pipe' })
  const node = (cwd, ...args) => run(process.execPath, args, options(cwd)).trim()
  const publish = (folder) => node(ROOT, 'scripts/publish.js', folder)
  const published = async () => (await fetch(`${registry.url}-/published`)).json()

  const newProject = (files) => makeTree({
    'package.json': { private: true, dependencies: { resolvent: version } },
    'main.js': PROGRAM,
    ...files,
  })

  before(async () => {
    registry = await startRegistry()
    const settings = ['audit=false', 'fund=false', 'update-notifier=false', 'ignore-scripts=true', 'noproxy=127.0.0.1']
    const login = [`registry=${registry.url}`, `${registry.url.replace('http:', '')}:_authToken=rehearsal`]
    writeTree(home, { '.npmrc': [...settings, ...login].join('\n') })
    // No package manager may see the settings or the caches of whoever runs the tests.
    const inherited = Object.entries(process.env).filter(([name]) => !/^(npm_config|yarn|bun|xdg)_|_proxy$/i.test(name))
    env = {
      ...Object.fromEntries(inherited),
      ...Object.fromEntries(['HOME', 'USERPROFILE', 'LOCALAPPDATA'].map((name) => [name, home])),
      npm_config_registry: registry.url,
      DO_NOT_TRACK: '1',
    }
    // Only this platform's binary is real.
    const binaries = makeTree(Object.fromEntries(PREBUILT_PLATFORMS.map((name) => [`resolvent.${name}.node`, name])))
    for (const platform of PREBUILT_PLATFORMS) packPlatform(platform, platform === PLATFORM ? ROOT : binaries, tarballs)
    packMain(tarballs)
    // One package is there already, as after a release that broke off.
    const first = path.join(tarballs, `resolvent-${PREBUILT_PLATFORMS[0]}-${version}.tgz`)
    npm(['publish', first, '--tag=latest'], options(home))
    publish(tarballs)
  })

  after(() => registry.stop())

  test('publishes each package once, and resolvent last', async () => {
    assert.deepEqual(await published(), [...PREBUILT_PLATFORMS.map((name) => `resolvent-${name}`), 'resolvent'])
  })

  test('publishes nothing while a tarball is missing', () => {
    assert.throws(() => publish(makeTree()), /Nothing was published[^]*resolvent-darwin-arm64/)
  })

  const yarn = (nodeLinker) => ({
    lockFile: 'yarn.lock',
    runtime: nodeLinker === 'pnp' ? ['--require', './.pnp.cjs'] : [],
    install(project, { isFrozen, isForOther }) {
      const settings = {
        nodeLinker,
        npmRegistryServer: registry.url,
        unsafeHttpWhitelist: ['127.0.0.1'],
        enableScripts: false,
        enableTelemetry: false,
        enableHardenedMode: false,
        enableImmutableInstalls: Boolean(isFrozen),
        supportedArchitectures: isForOther ? { os: [OTHER.os], cpu: [OTHER.cpu] } : undefined,
      }
      writeTree(project, { '.yarnrc.yml': settings, ...(isFrozen ? {} : { 'yarn.lock': '' }) })
      node(project, YARN, 'install')
    },
  })
  const flags = ({ isFrozen, isForOther }) =>
    [...(isFrozen ? ['--frozen-lockfile'] : []), ...(isForOther ? [`--os=${OTHER.os}`, `--cpu=${OTHER.cpu}`] : [])]

  /** Under Wine, Bun runs programs but installs nothing, not even a folder. */
  function whyBunCannotInstall() {
    const cwd = makeTree({ 'package.json': { dependencies: { a: 'file:a' } }, 'a/package.json': { name: 'a' } })
    const { stderr } = spawnSync(bun.path, ['install', '--ignore-scripts'], { cwd, encoding: 'utf8' })
    return stderr.includes('cannot access tempdir') && 'Bun cannot open its temp folder here'
  }

  const MANAGERS = {
    npm: {
      lockFile: 'package-lock.json',
      install: (project, { isFrozen, isForOther }) =>
        npm([isFrozen ? 'ci' : 'install', '--ignore-scripts', ...flags({ isForOther })], options(project)),
    },
    pnpm: {
      ...needs.symlinks,
      lockFile: 'pnpm-lock.yaml',
      install: (project, how) => node(project, PNPM, 'install', '--ignore-scripts', ...flags(how)),
    },
    'Yarn with node_modules': yarn('node-modules'),
    "Yarn with Plug'n'Play": yarn('pnp'),
    Bun: {
      skip: bun.skip || whyBunCannotInstall(),
      lockFile: 'bun.lock',
      install: (project, how) => run(bun.path, ['install', '--ignore-scripts', ...flags(how)], options(project)),
    },
  }

  for (const [name, { skip, lockFile, install, runtime = [] }] of Object.entries(MANAGERS)) {
    test(`is installed by ${name}, with scripts off`, { skip }, () => {
      const project = newProject()
      install(project, {})
      assert.equal(node(project, ...runtime, 'main.js'), 'agrees')
    })

    test(`is installed by ${name} from a lock file that was made for another platform`, { skip }, () => {
      const theirs = newProject()
      install(theirs, { isForOther: true })
      const cause = runtime.length > 0 ? `resolvent-${PLATFORM} is installed` : `installed for ${OTHER_PLATFORM}`
      assert.match(node(theirs, ...runtime, 'main.js'), new RegExp(cause))

      const ours = newProject({ [lockFile]: fs.readFileSync(path.join(theirs, lockFile)) })
      install(ours, { isFrozen: true })
      assert.equal(node(ours, ...runtime, 'main.js'), 'agrees')
    })
  }

  // Some releases of npm write such a file when they make it from an existing node_modules.
  test('from a package-lock.json that lacks this platform, the error names that file', () => {
    const theirs = newProject()
    MANAGERS.npm.install(theirs, { isForOther: true })
    const lock = JSON.parse(fs.readFileSync(path.join(theirs, 'package-lock.json'), 'utf8'))
    delete lock.packages[`node_modules/resolvent-${PLATFORM}`]
    // A recent `npm ci` refuses the file, and names the package. An older one installs resolvent alone, like this.
    fs.rmSync(path.join(theirs, `node_modules/resolvent-${OTHER_PLATFORM}`), { recursive: true })
    writeTree(theirs, { 'package-lock.json': lock })
    assert.match(node(theirs, 'main.js'), new RegExp(`package-lock\\.json does not list resolvent-${PLATFORM}`))
  })
})
