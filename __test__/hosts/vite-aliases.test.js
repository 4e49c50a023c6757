// Which file an alias leads to under each Vite: in a build, under dev SSR and in what the dev server gives a browser.
'use strict'

const assert = require('node:assert/strict')
const { createRequire } = require('node:module')
const { before, describe, test } = require('node:test')
const { pathToFileURL } = require('node:url')
const { Project } = require('./support.js')
const { VITES, importVite } = require('./vite-project.js')

/** Each module of the tree exports its own path. */
const modules = (...files) => Object.fromEntries(files.map((file) => [file, `export default '${file}'`]))

/** Keys of `paths` that look like something else: a path, a URL, a builtin, a virtual module or a package's import. */
const ODD_PREFIXES = [
  '/root/', '/@fs-like/', '.dot/', '..dots/', '#hash/', '$lib/', '~', '@', 'app:', 'virtual:', 'node:', 'data:',
  'https://cdn.invalid/', '//cdn.invalid/', 'é/',
]

/** What each specifier must give in web/src/main.ts. */
const EXPECTED = {
  ...Object.fromEntries(ODD_PREFIXES.map((prefix) => [`${prefix}odd`, 'web/src/odd.ts'])),
  'odd.ending': 'web/src/odd.ts',
  'os': 'web/src/odd.ts',
  'widgets': 'node_modules/widgets/index.js',
  'built/without-main': 'built/without-main/esm/index.mjs',
  'built/only-exports': 'built/only-exports/entry.mjs',
  'built/dual': 'built/dual/new.mjs',
  'built/with-source': 'built/with-source/index.ts',
  'common/price': 'common/unit.ts',
  'linked': 'web/src/odd.ts',
  '../tests/unlisted': 'web/src/odd.ts',
}

const FILES = {
  'package.json': { type: 'module' },
  'web/tsconfig.json': { files: [], references: [{ path: './configs/app.json' }] },
  'web/configs/app.json': {
    compilerOptions: {
      module: 'esnext',
      moduleResolution: 'bundler',
      resolveJsonModule: true,
      baseUrl: '..',
      paths: {
        ...Object.fromEntries(ODD_PREFIXES.map((prefix) => [`${prefix}*`, ['./src/*']])),
        '*.ending': ['./src/*'],
        '/*': ['./public/*'],
        'os': ['./src/odd.ts'],
        'built/*': ['../built/*'],
        'common/*': ['../common/*'],
        'linked': ['../elsewhere/index.ts'],
      },
    },
    include: ['../src', '../../common'],
  },
  'web/src/main.ts': `
    ${Object.keys(EXPECTED).map((specifier, index) => `import found${index} from '${specifier}'`).join('\n')}
    export default { ${Object.keys(EXPECTED).map((specifier, index) => `'${specifier}': found${index}`)} }`,
  'web/src/logo.ts': "export { default } from '/logo.svg'",
  'web/public/logo.svg': '<svg/>',
  'web/widgets.json': {},
  'web/tests/unlisted.ts': "export { default } from '~odd'",
  'common/price.ts': "export { default } from 'common/unit'",
  'elsewhere/index.ts': "export { default } from '~odd'",
  'node_modules/widgets/package.json': { name: 'widgets', type: 'module', exports: './index.js' },
  'built/without-main/package.json': { name: 'a', module: 'esm/index.mjs', exports: './esm/index.mjs' },
  'built/only-exports/package.json': { name: 'b', exports: { types: './entry.d.ts', default: './entry.mjs' } },
  'built/only-exports/entry.d.ts': '',
  'built/dual/package.json': { name: 'c', main: 'old.js', exports: { import: './new.mjs' } },
  'built/with-source/package.json': { name: 'd', exports: './stale.mjs' },
  ...modules(...Object.values(EXPECTED), 'built/dual/old.js', 'built/with-source/stale.mjs'),
}

for (const host of VITES) {
  describe(host, () => {
    let project, vite, resolvent
    before(async () => {
      project = new Project(host).write(FILES)
      vite = await importVite(project)
      resolvent = createRequire(project.path('index.js'))('resolvent/vite')
    })

    const configWith = (settings) =>
      ({ root: project.path('web'), configFile: false, logLevel: 'silent', plugins: [resolvent()], ...settings })

    async function devServer(t) {
      const settings = { server: { middlewareMode: true, ws: false, watch: null }, optimizeDeps: { noDiscovery: true } }
      const server = await vite.createServer(configWith(settings))
      t.after(() => server.close())
      return server
    }

    test('in a build', async () => {
      await vite.build(configWith({ build: { ssr: 'src/main.ts' } }))
      assert.deepEqual((await import(pathToFileURL(project.path('web/dist/main.js')))).default, EXPECTED)
    })

    test('under dev SSR', async (t) => {
      const server = await devServer(t)
      assert.deepEqual((await server.ssrLoadModule('/src/main.ts')).default, EXPECTED)
    })

    test('for a browser in dev', async (t) => {
      const server = await devServer(t)
      const { code } = await server.transformRequest('/src/main.ts')
      const addresses = [...code.matchAll(/from ["'](.*)["']/g)].map(([, address]) => address)
      assert.equal(addresses.length, Object.keys(EXPECTED).length)
      for (const [index, [specifier, file]] of Object.entries(EXPECTED).entries()) {
        if (file === 'web/src/odd.ts' && specifier.includes('odd')) assert.equal(addresses[index], '/src/odd.ts')
        if (file.startsWith('built/')) assert.ok(addresses[index].endsWith(file), specifier)
      }
    })

    test('a key for the public folder leaves its files to Vite', async () => {
      await vite.build(configWith({ build: { ssr: 'src/logo.ts' } }))
      assert.equal((await import(pathToFileURL(project.path('web/dist/logo.js')))).default, '/logo.svg')
    })

    test('says once what to do where `customResolver` is not called', async () => {
      const warnings = []
      // This is how a Vite without `customResolver` answers for an alias entry.
      const withoutCustomResolvers = {
        name: 'without-custom-resolvers',
        enforce: 'pre',
        configResolved: (config) => void (config.createResolver = () => async (id) => id),
      }
      const onwarn = ({ message }) => warnings.push(message)
      const build = { ssr: 'src/odd.ts', write: false, rollupOptions: { onwarn } }
      const plugins = [withoutCustomResolvers, resolvent()]
      await vite.build(configWith({ plugins, build }))
      await vite.build(configWith({ plugins, build }))
      assert.equal(warnings.length, 1)
      assert.match(warnings[0], /aliases in CSS.*`resolve\.alias`/)
    })
  })
}
