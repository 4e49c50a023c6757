// The hook filter by which Vite 8 decides in native code that an import is no alias.
'use strict'

const assert = require('node:assert/strict')
const { createRequire } = require('node:module')
const { before, test } = require('node:test')
const { needs } = require('../support/needs.js')
const { Project } = require('./support.js')
const { importVite } = require('./vite-project.js')

const aliases = (paths) => ({ compilerOptions: { paths } })
const says = (text) => `console.log('${text}')`

let project, vite, resolvent
before(async () => {
  project = new Project('vite8').write({
    'node_modules/outer/index.js': "import 'inner'",
    'node_modules/inner/index.js': says('the inner package'),
  })
  vite = await importVite(project)
  resolvent = createRequire(project.path('index.js'))('resolvent/vite')
})

/** The plugin, and the specifiers for which Vite calls it. */
function observedPlugin(options) {
  const [plugin, asked] = [resolvent(options), []]
  const { handler } = plugin.resolveId
  plugin.resolveId.handler = function (specifier, importer, request) {
    if (importer) asked.push(specifier)
    return handler.call(this, specifier, importer, request)
  }
  return { plugin, asked }
}

/** What the bundle of `root`/main.js prints. */
async function build(root, plugin) {
  const { output } = await vite.build({
    root: project.path(root),
    configFile: false,
    logLevel: 'silent',
    plugins: [plugin],
    build: { write: false, minify: false, rollupOptions: { input: project.path(root, 'main.js') } },
  })
  return [...output[0].code.matchAll(/console\.log\("(.*)"\)/g)].map(([, text]) => text)
}

test('only what can be an alias reaches JavaScript', async () => {
  project.write({
    'plain/tsconfig.json': aliases({ '@/*': ['./src/*'] }),
    'plain/main.js': "import '@/a'\nimport './src/b'\nimport 'outer'",
    'plain/src/a.js': says('a'),
    'plain/src/b.js': says('b'),
  })
  const { plugin, asked } = observedPlugin()
  assert.deepEqual(await build('plain', plugin), ['a', 'b', 'the inner package'])
  assert.deepEqual(asked, ['@/a'])
})

test('configs below the root, in hidden folders and in workspaces keep their aliases', needs.symlinks, async () => {
  const places = { below: 'mono/app/deep/er', hidden: 'mono/app/.hidden', beside: 'mono/library' }
  for (const [name, folder] of Object.entries(places)) {
    project.write({
      [`${folder}/tsconfig.json`]: aliases({ [name]: ['./own.js'] }),
      [`${folder}/index.js`]: `import '${name}'`,
      [`${folder}/own.js`]: says(name),
    })
  }
  project.write({
    'mono/app/tsconfig.json': aliases({ '@/*': ['./*'] }),
    'mono/app/main.js': "import '@/deep/er'\nimport './.hidden'\nimport 'library'",
  }).link('mono/node_modules/library', 'mono/library')
  assert.deepEqual(await build('mono/app', resolvent()), Object.keys(places))
})

test('each build has the filter of the configs as they then are', async () => {
  project.write({ 'changing/main.js': "import 'inner'", 'changing/own/inner.js': says('own') })
  const plugin = resolvent()
  for (const [config, expected] of [
    [aliases({ '@/*': ['./*'] }), 'the inner package'],
    [aliases({ inner: ['./own/inner.js'] }), 'own'],
    [{}, 'the inner package'],
    [{ compilerOptions: { baseUrl: 'own' } }, 'own'],
    [aliases({ '*': ['./own/*'] }), 'own'],
  ]) {
    project.write({ 'changing/tsconfig.json': config })
    assert.deepEqual(await build('changing', plugin), [expected], JSON.stringify(config))
  }
})

test('an alias that only the options have is let through', async () => {
  project.write({ 'optional/main.js': "import 'outer'", 'optional/own.js': says('own') })
  const plugin = resolvent({ alias: { inner: project.path('optional/own.js') } })
  assert.deepEqual(await build('optional', plugin), ['own'])
})
