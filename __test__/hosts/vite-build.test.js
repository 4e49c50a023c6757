// `vite build`, Vitest and Rollup from the command line.
'use strict'

const assert = require('node:assert/strict')
const fs = require('node:fs')
const path = require('node:path')
const { before, describe, test } = require('node:test')
const { needs } = require('../support/needs.js')
const { EXAMPLE_MESSAGE, exampleProject } = require('./support.js')
const { APP, VALUES, VITES, importVite, viteConfig, viteExample, viteProject } = require('./vite-project.js')

const IN_APP = { cwd: APP }

/** The text of all files in a folder whose names match. */
function textOf(project, folder, pattern) {
  const names = fs.readdirSync(project.path(folder), { recursive: true }).filter((name) => pattern.test(name))
  return names.map((name) => project.read(`${folder}/${name}`)).join('\n')
}

for (const host of VITES) {
  describe(host, () => {
    let project
    before(() => (project = viteProject(host)))

    /** Builds in this process, which saves starting Vite. */
    async function build(folder, settings) {
      const vite = await importVite(project)
      await vite.build({ root: project.path(folder), logLevel: 'silent', ...settings })
    }

    test('builds the example as it is', () => {
      const example = viteExample(host)
      example.runOk('vite', ['build', APP, '--ssr', 'src/main.ts'])
      assert.equal(example.runOk('node', [`${APP}/dist/site/main.js`]).stdout.trim(), EXAMPLE_MESSAGE)
    })

    test('builds a page with aliases in code, CSS, Sass, URLs and a worker, without a warning', () => {
      const { stderr } = project.runOk('vite', ['build', '-c', 'full.config.js'], IN_APP)
      // Rolldown remarks on any build that takes long.
      assert.equal(stderr.replace(/\[PLUGIN_TIMINGS\][^]*?#bundlertimings\s*/g, ''), '')
      const site = `${APP}/dist/site`
      const css = textOf(project, site, /\.css$/)
      for (const rule of [/order: 11/, /z-index: 22/, /flex-grow: 33/]) assert.match(css, rule)
      assert.match(css, /url\(.?\/assets\/paper-[\w-]+\.svg/)
      assert.match(textOf(project, site, /worker.*\.js$/), /worker of edition/)
      const code = textOf(project, site, /\.js$/)
      assert.match(code, /new URL\(.\/assets\/logo-[\w-]+\.svg/)
      assert.doesNotMatch(code, /UNUSED SIDE EFFECT/)
    })

    test('builds for SSR and leaves packages external', () => {
      project.runOk('vite', ['build', '-c', 'full.config.js', '--ssr', 'src/print.ts'], IN_APP)
      assert.deepEqual(JSON.parse(project.runOk('node', ['dist/site/print.js'], IN_APP).stdout), VALUES)
      const code = textOf(project, `${APP}/dist/site`, /\.js$/)
      for (const name of ['legacy', 'retyped', 'substitute']) assert.match(code, new RegExp(`from "${name}"`))
    })

    test("shows an alias's file to the plugins after it", async () => {
      const guard = `{
        name: 'guard',
        enforce: 'pre',
        resolveId(id) { if (id.endsWith('/shadow.ts')) throw new Error('guarded') },
      }`
      project.write({ [`${APP}/guard.config.js`]: viteConfig(`plugins: [vue(), resolvent(), virtual, ${guard}]`) })
      await assert.rejects(build(APP, { configFile: project.path(APP, 'guard.config.js') }), /guarded/)
    })

    test('follows baseUrl in a jsconfig, and lets CSS prefer the file beside it', async () => {
      project.write({
        'plain/jsconfig.json': { compilerOptions: { baseUrl: 'src' } },
        'plain/vite.config.cjs': "module.exports = { plugins: [require('resolvent/vite')()] }",
        'plain/index.html': '<script type="module">import "parts/main"</script>',
        'plain/src/parts/main.js': "import 'parts/main.css'",
        'plain/src/parts/main.css': "@import 'near.css';\n@import 'far.css';",
        'plain/src/parts/near.css': 'a { order: 1 }',
        'plain/src/near.css': 'a { order: 2 }',
        'plain/src/far.css': 'b { order: 3 }',
      })
      await build('plain')
      assert.equal(textOf(project, 'plain/dist', /\.css$/).trim(), 'a{order:1}b{order:3}')
    })

    test('leads #imports in outDir to their source', async () => {
      project.write({
        'built/package.json': { type: 'module', imports: { '#part': './lib/part.js' } },
        'built/tsconfig.json': { compilerOptions: { rootDir: 'src', outDir: 'lib' } },
        'built/vite.config.js': "import resolvent from 'resolvent/vite'\nexport default { plugins: [resolvent()] }",
        'built/src/main.ts': "import '#part'",
        'built/src/part.ts': "console.log('from the source')",
      })
      await build('built', { build: { ssr: 'src/main.ts' } })
      assert.match(project.read('built/dist/main.js'), /from the source/)
    })

    test('takes a config that an editor would not find', async () => {
      // Only Vite 8 has a `tsconfig` setting of its own.
      const settings = host === 'vite8' ? 'plugins: [resolvent()], tsconfig' : 'plugins: [resolvent({ tsconfig })]'
      const tsconfig = host === 'vite8' ? './tsconfig.web.json' : project.path('named/tsconfig.web.json')
      project.write({
        'named/tsconfig.web.json': { compilerOptions: { paths: { '~*': ['./web/*'] } } },
        'named/vite.config.js': `
          import resolvent from 'resolvent/vite'
          const tsconfig = ${JSON.stringify(tsconfig)}
          export default { ${settings} }`,
        'named/main.js': "import '~part'",
        'named/web/part.js': "console.log('from the web folder')",
      })
      await build('named', { build: { ssr: 'main.js' } })
      assert.match(project.read('named/dist/main.js'), /from the web folder/)
    })

    test('names a broken config', () => {
      project.write({
        'broken/jsconfig.json': '{ "compilerOptions": { ',
        'broken/vite.config.cjs': "module.exports = { plugins: [require('resolvent/vite').default()] }",
        'broken/index.html': '<script type="module">import "@/main"</script>',
      })
      const { status, stderr } = project.run('vite', ['build', 'broken'])
      assert.equal(status, 1)
      assert.match(stderr, /broken.jsconfig\.json/)
    })

    test('Vitest runs tests that import and mock aliases', () => {
      project.write({
        [`${APP}/src/values.spec.ts`]: `
          import { expect, test } from 'vitest'
          import { values } from '@/values'
          test('values', async () => expect(await values).toEqual(${JSON.stringify(VALUES)}))`,
        [`${APP}/src/mock.spec.ts`]: `
          import { expect, test, vi } from 'vitest'
          import { message } from './message'
          vi.mock('@/name', () => ({ name: 'mock' }))
          test('one package is mocked', () => expect(message).toBe('Hello mock, from greeting! [edition 1]'))`,
      })
      const args = ['run', '-c', 'full.config.js', '--reporter=json', '.spec.ts']
      const { stdout } = project.runOk('vitest', args, IN_APP)
      assert.equal(JSON.parse(stdout).numPassedTests, 2)
    })

    test("fits the host's types", () => {
      project.write({
        'typed/use.mts': `
          import resolvent, { type ViteOptions } from 'resolvent/vite'
          import { defineConfig } from 'vite'
          ${host !== 'vite8' ? "import type { RollupOptions } from 'rollup'" : 'type RollupOptions = any'}
          const options: ViteOptions = { tsconfig: 'tsconfig.app.json' }
          export const rollup: RollupOptions = { plugins: [resolvent()] }
          export default defineConfig({ plugins: [resolvent(options)] })
          // @ts-expect-error Not an option.
          resolvent({ loose: true })`,
        'typed/tsconfig.json': { compilerOptions: { module: 'nodenext', skipLibCheck: true, noEmit: true } },
      })
      project.runOk('node', [path.join(__dirname, '../node_modules/ts7/bin/tsc'), '--project', 'typed'])
    })
  })
}

describe('Rollup', () => {
  const config = `
    import { transform } from 'esbuild'
    import resolvent from 'resolvent/vite'
    export default {
      input: 'packages/app/src/main.ts',
      output: { file: 'bundle.js' },
      plugins: [
        resolvent(),
        { name: 'typescript', transform: async (source) => (await transform(source, { loader: 'ts' })).code },
      ],
    }`

  test('bundles the example with no other resolver, and leaves an installed package external', needs.symlinks, () => {
    const project = exampleProject('vite7').write({ 'rollup.config.js': config })
    fs.appendFileSync(project.path(APP, 'src/main.ts'), "import 'vue'")
    project.runOk('rollup', ['-c'])
    assert.equal(project.runOk('node', ['bundle.js']).stdout.trim(), EXAMPLE_MESSAGE)
    assert.deepEqual(project.read('bundle.js').match(/^import .*/gm), ["import 'vue';"])
  })
})
