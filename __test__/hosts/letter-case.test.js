// On a disk that ignores case, the adapters for Vite and ESLint spell a path as their host's own resolver does.
'use strict'

const assert = require('node:assert/strict')
const { createRequire } = require('node:module')
const path = require('node:path')
const { describe, test } = require('node:test')
const { isDeepStrictEqual } = require('node:util')
const { needs } = require('../support/needs.js')
const { makeTree } = require('../support/tree.js')
const { Project } = require('./support.js')
const { VITES, importVite } = require('./vite-project.js')

const WITHOUT_NETWORK = { middlewareMode: true, ws: false, watch: null }
const FILES = {
  'tsconfig.json': { compilerOptions: { paths: { '@/*': ['./src/*'] } } },
  'src/state.js': "console.log('state')",
  'src/aliased.js': "import '@/State.js'\nimport './state.js'",
  'src/relative.js': "import './State.js'\nimport './state.js'",
}

describe('a file imported in two letter cases', needs.diskThatIgnoresCase, () => {
  for (const host of VITES) {
    test(`${host}: is as many modules through an alias as through a relative path`, async (t) => {
      const [project, root] = [new Project(host), makeTree(FILES)]
      const vite = await importVite(project)
      const resolvent = createRequire(project.path('index.js'))('resolvent/vite')
      const config = (plugins, settings) => ({ root, configFile: false, logLevel: 'silent', plugins, ...settings })

      async function spellings(entry, plugins) {
        const { output } = await vite.build(config(plugins(), { build: { ssr: entry, write: false } }))
        const built = output[0].moduleIds.filter((id) => /state/i.test(path.basename(id)))
        const server = await vite.createServer(config(plugins(), { server: WITHOUT_NETWORK }))
        t.after(() => server.close())
        const served = (await server.transformRequest(`/${entry}`)).code.match(/\/src\/state\.js/gi)
        return { built: built.map((id) => path.basename(id)), served }
      }
      // On Windows, Vite corrects the case only once it has listed the network drives, which it does in the background.
      for (;;) {
        const expected = await spellings('src/relative.js', () => [])
        const aliased = await spellings('src/aliased.js', () => [resolvent()])
        const isSettled = isDeepStrictEqual(await spellings('src/relative.js', () => []), expected)
        if (isSettled) return assert.deepEqual(aliased, expected)
      }
    })
  }

  test('ESLint: `no-unresolved` reports the wrong one, as with its own resolver', async () => {
    const [project, root] = [new Project('eslint9'), makeTree(FILES)]
    const load = createRequire(project.path('index.js'))
    async function reports(file, resolver) {
      const overrideConfig = {
        plugins: { import: load('eslint-plugin-import') },
        settings: { 'import/resolver': resolver },
        rules: { 'import/no-unresolved': 'error' },
      }
      const eslint = new (load('eslint').ESLint)({ cwd: root, overrideConfigFile: true, overrideConfig })
      const [{ messages }] = await eslint.lintFiles(file)
      return messages.map(({ line, message }) => [line, message.replace('@/', './')])
    }
    const expected = await reports('src/relative.js', 'node')
    assert.deepEqual(expected, [[1, 'Casing of ./State.js does not match the underlying filesystem.']])
    assert.deepEqual(await reports('src/aliased.js', load.resolve('resolvent/eslint')), expected)
  })
})
