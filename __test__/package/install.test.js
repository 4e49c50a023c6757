// The package as npm installs it, outside the checkout.
'use strict'

const assert = require('node:assert/strict')
const fs = require('node:fs')
const path = require('node:path')
const { before, describe, test } = require('node:test')
const { PREBUILT_PLATFORMS, currentPlatform } = require('../../lib/platform.js')
const { npm } = require('../../scripts/npm.js')
const { packMain, packPlatform } = require('../../scripts/release.js')
const { ROOT, run } = require('../../scripts/run.js')
const { nodeBinaries } = require('../support/nodes.js')
const { tarball } = require('../support/tarball.js')
const { makeTree } = require('../support/tree.js')

const REAL_PACKAGE = 'globals'

/** Each prints `[resolvent's answer, Node's answer]`. */
const PROGRAMS = {
  'require.cjs': `
    const { Resolver } = require('resolvent')
    const { path } = new Resolver({ mode: 'node' }).resolveSync('${REAL_PACKAGE}', __filename)
    console.log(JSON.stringify([path, require.resolve('${REAL_PACKAGE}')]))`,
  'named-import.mjs': `
    import { fileURLToPath } from 'node:url'
    import { resolve } from 'resolvent'
    const { path } = await resolve('${REAL_PACKAGE}', import.meta.url, { mode: 'node' })
    console.log(JSON.stringify([path, fileURLToPath(import.meta.resolve('${REAL_PACKAGE}'))]))`,
  // One worker after another, so that the second loads a library whose only user has gone.
  'workers.cjs': `
    const { once } = require('node:events')
    const { Worker, isMainThread, parentPort } = require('node:worker_threads')
    async function main() {
      let answer
      for (let round = 0; round < 2; round += 1) {
        await once(new Worker(__filename).on('message', (message) => { answer = message }), 'exit')
      }
      console.log(JSON.stringify([answer, require.resolve('${REAL_PACKAGE}')]))
    }
    if (isMainThread) main()
    else require('resolvent').resolve('${REAL_PACKAGE}', __filename).then(({ path }) => parentPort.postMessage(path))`,
  // As under test runners that keep a module registry of their own.
  'loaded-twice.cjs': `
    const first = new (require('resolvent').Resolver)()
    for (const file of Object.keys(require.cache)) delete require.cache[file]
    const second = new (require('resolvent').Resolver)()
    const answers = [first, second, first.withOptions({ mode: 'node' })].map((resolver) =>
      resolver.resolve('${REAL_PACKAGE}', __filename))
    Promise.all(answers).then((results) =>
      console.log(JSON.stringify([...new Set(results.map(({ path }) => path)), require.resolve('${REAL_PACKAGE}')])))`,
}

function installProject(tarballs) {
  const project = makeTree({ 'package.json': { private: true }, ...PROGRAMS })
  npm(['install', '--offline', '--no-audit', ...tarballs], { cwd: project, stdio: 'pipe' })
  const installed = path.join('node_modules', REAL_PACKAGE)
  fs.cpSync(path.join(__dirname, '..', installed), path.join(project, installed), { recursive: true })
  return project
}

function assertAgreesWithNode(node, project, program) {
  const [ours, ...nodes] = JSON.parse(run(node, [program], { cwd: project, stdio: 'pipe' }))
  assert.deepEqual([ours], nodes)
  assert.ok(ours.startsWith(project))
}

const installedFiles = (project) => fs.readdirSync(path.join(project, 'node_modules/resolvent'))

describe('the tarball of `npm pack`', () => {
  let project
  before(() => {
    project = installProject([tarball()])
  })

  for (const node of nodeBinaries()) {
    for (const program of Object.keys(PROGRAMS)) {
      test(`${program} on ${node.name}`, { skip: node.skip }, () => assertAgreesWithNode(node.path, project, program))
    }
  }

  test('brings no dependency and no install script', () => {
    const { packages } = JSON.parse(fs.readFileSync(path.join(project, 'package-lock.json'), 'utf8'))
    assert.deepEqual(Object.keys(packages), ['', 'node_modules/resolvent'])
    assert.equal(packages['node_modules/resolvent'].hasInstallScript, undefined)
  })

  test('holds the licence, and no sources or tests', () => {
    const expected = /^(lib|LICENSE|README\.md|package\.json|.+\.d\.[cm]?ts|resolvent\..+\.node)$/
    assert.deepEqual(installedFiles(project).filter((name) => !expected.test(name)), [])
    assert.ok(installedFiles(project).includes('LICENSE'))
  })
})

describe('the tarballs of a release', () => {
  const platform = currentPlatform()
  const skip = !PREBUILT_PLATFORMS.includes(platform) && `${platform} has no package`

  test('resolvent finds its binary in the platform package', { skip }, () => {
    const output = makeTree()
    const project = installProject([packMain(output), packPlatform(platform, ROOT, output)])
    assert.deepEqual(installedFiles(project).filter((name) => name.endsWith('.node')), [])
    for (const program of Object.keys(PROGRAMS)) assertAgreesWithNode(process.execPath, project, program)
  })

  test('are not made while a binary is missing', () => {
    const empty = makeTree()
    const release = () => run(process.execPath, ['scripts/release.js', empty, empty], { stdio: 'pipe' })
    assert.throws(release, /lacks resolvent\.darwin-arm64\.node/)
    assert.deepEqual(fs.readdirSync(empty), [])
  })

  test('the loader, npm/ and the workflow name the same platforms', () => {
    const workflow = fs.readFileSync(path.join(ROOT, '.github/workflows/release.yml'), 'utf8')
    assert.deepEqual(Array.from(workflow.matchAll(/\{ platform: ([\w-]+)/g), ([, name]) => name), PREBUILT_PLATFORMS)
    assert.deepEqual(fs.readdirSync(path.join(ROOT, 'npm')).sort(), PREBUILT_PLATFORMS)
  })
})
