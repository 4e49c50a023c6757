// Vite's dev server and the watch modes, while files change.
'use strict'

const assert = require('node:assert/strict')
const { spawn, spawnSync } = require('node:child_process')
const { once } = require('node:events')
const fs = require('node:fs')
const { after, before, describe, test } = require('node:test')
const { setTimeout: sleep } = require('node:timers/promises')
const { currentPlatform } = require('../../lib/platform.js')
const { APP, VALUES, VITES, importVite, viteProject } = require('./vite-project.js')

const CHROMIUM = spawnSync('which', ['chromium'], { encoding: 'utf8' }).stdout?.trim()
/** Only there does `.ci/run` install one. */
const mustHaveBrowser = process.env.CI === 'true' && currentPlatform() === 'linux-x64-gnu'
const skipBrowser = !CHROMIUM && !mustHaveBrowser && 'there is no `chromium` on the PATH'

/** Watchers report in their own time. */
async function eventually(check) {
  const deadline = Date.now() + 60_000
  for (;;) {
    try {
      return await check()
    } catch (error) {
      if (Date.now() > deadline) throw error
      await sleep(50)
    }
  }
}

async function openPage(t, url) {
  assert.ok(CHROMIUM, 'CI needs `chromium` on the PATH')
  const { chromium } = require('./vite8/node_modules/playwright-core')
  const browser = await chromium.launch({ executablePath: CHROMIUM, args: ['--disable-gpu', '--disable-quic'] })
  t.after(() => browser.close())
  const page = await browser.newPage()
  page.on('pageerror', (error) => t.diagnostic(error.message))
  await page.goto(url)
  return async () => JSON.parse(await page.locator('h1:not(:empty)').textContent())
}

/** Points `shadowed` at another file by editing the base config, which lies outside Vite's root. */
function retarget(project, name) {
  const config = JSON.parse(project.read('tsconfig.paths.json'))
  config.compilerOptions.paths.shadowed = [`./${APP}/src/${name}.ts`]
  project.write({ [`${APP}/src/${name}.ts`]: `export const text = '${name} text'`, 'tsconfig.paths.json': config })
}

for (const host of VITES) {
  describe(host, () => {
    let project, server, url
    const logged = []
    const served = async (file) => (await fetch(new URL(file, url))).text()
    const ssrValues = async () => (await server.ssrLoadModule('/src/values.ts')).values

    before(async () => {
      project = viteProject(host)
      const vite = await importVite(project)
      const log = (message) => logged.push(message)
      server = await vite.createServer({
        root: project.path(APP),
        configFile: project.path(APP, 'full.config.js'),
        customLogger: { ...vite.createLogger('silent'), warn: log, warnOnce: log, error: log },
        server: { host: '127.0.0.1', port: 0 },
      })
      await server.listen()
      url = server.resolvedUrls.local[0]
    })
    after(() => server?.close())

    test('keeps packages pre-bundled, also behind an alias', async () => {
      const code = await served('src/values.ts')
      for (const name of ['legacy', 'retyped', 'substitute']) assert.match(code, new RegExp(`/deps/${name}\\.js\\?v=`))
      assert.match(code, /"\/src\/note\.txt\?(import&)?raw"/)
    })

    test('loads modules for SSR', async () => {
      assert.deepEqual(await ssrValues(), VALUES)
      assert.deepEqual(logged, [])
    })

    test('serves a page that runs in Chromium and reloads with its config', { skip: skipBrowser }, async (t) => {
      const shown = await openPage(t, url)
      const { style: { backgroundImage, ...style }, ...rest } = await shown()
      assert.deepEqual(rest, { values: VALUES, worker: 'worker of edition 1', asset: '<svg id="logo"/>' })
      assert.deepEqual(style, { order: '11', zIndex: '22', flexGrow: '33' })
      assert.match(backgroundImage, /\/src\/images\/paper\.svg/)
      assert.deepEqual(logged, [])

      retarget(project, 'reloaded')
      await eventually(async () => assert.equal((await shown()).values.shadowed, 'reloaded text'))
    })

    test('follows an edit of a base config', async () => {
      retarget(project, 'edited')
      await eventually(async () => assert.match(await served('src/values.ts'), /\/src\/edited\.ts/))
      assert.equal((await ssrValues()).shadowed, 'edited text')
    })

    test('moves an alias to a new file that takes precedence, and back', async () => {
      assert.match(await served('src/message.ts'), /\/src\/name\.ts/)
      project.write({ [`${APP}/override/name.ts`]: "export const name = 'override'" })
      await eventually(async () => assert.match(await served('src/message.ts'), /\/override\/name\.ts/))
      fs.rmSync(project.path(APP, 'override/name.ts'))
      await eventually(async () => assert.match(await served('src/message.ts'), /\/src\/name\.ts/))
    })

    test('finds a file that was missing', async () => {
      project.write({ [`${APP}/src/early.ts`]: "import '@/late'" })
      await assert.rejects(server.transformRequest('/src/early.ts'), /import "@\/late"/)
      project.write({ [`${APP}/src/late.ts`]: '' })
      assert.match(await served('src/early.ts'), /\/src\/late\.ts/)
    })
  })
}

for (const [host, command, ...args] of [
  ...VITES.map((host) => [host, 'vite', 'build', '--watch', '--ssr', 'src/entry.ts']),
  ['vite7', 'rollup', '--config', '--watch', '--watch.buildDelay=0'],
]) {
  test(`${host}: ${command} --watch follows edits of a base config`, async (t) => {
    const project = viteProject(host).write({
      [`${APP}/src/entry.ts`]: "export { text } from 'shadowed'",
      [`${APP}/rollup.config.js`]: `
        import resolvent from 'resolvent/vite'
        export default { input: 'src/entry.ts', output: { dir: 'dist/site' }, plugins: [resolvent()] }`,
    })
    const stdio = ['pipe', 'ignore', 'ignore']
    const child = spawn(...project.commandLine(command, args), { cwd: project.path(APP), env: project.env(), stdio })
    t.after(() => child.kill() && once(child, 'exit'))
    const assertBuilt = (text) => assert.match(project.read(`${APP}/dist/site/entry.js`), new RegExp(text))

    await eventually(() => assertBuilt(VALUES.shadowed))
    for (const name of ['second', 'third']) {
      // The watcher starts a moment after the output is written, so the edit is repeated.
      await eventually(async () => {
        retarget(project, name)
        await sleep(300)
        assertBuilt(`${name} text`)
      })
    }
  })
}
