// Which file resolvent/eslint gives the rules, in each kind of project.
'use strict'

const assert = require('node:assert/strict')
const { createRequire } = require('node:module')
const { test } = require('node:test')
const { Project } = require('./support.js')

const project = new Project()
const { resolve } = createRequire(project.path('index.js'))('resolvent/eslint')

const empty = (...files) => Object.fromEntries(files.map((file) => [file, '']))
const MISS = false
const NO_FILE = null

/** Writes a tree into a folder of its own, and lints `importer` there as if ESLint had been started in `cwd`. */
function check(title, { files, importer = 'src/main.ts', cwd = '.', options, expected }) {
  test(title, (t) => {
    const folder = title.replace(/\W+/g, '-')
    project.write(Object.fromEntries(Object.entries(files).map(([file, content]) => [`${folder}/${file}`, content])))
    const previous = process.cwd()
    process.chdir(project.path(folder, cwd))
    t.after(() => process.chdir(previous))
    for (const [source, file] of Object.entries(expected)) {
      const result = file === MISS ? { found: false } : { found: true, path: file && project.path(folder, file) }
      assert.deepEqual(resolve(source, project.path(folder, importer), options), result, source)
    }
  })
}

const ODD_PREFIXES = ['/root/', '.dot/', '#hash/', '$lib/', '~', 'app:', 'virtual:', 'https://cdn.invalid/']

check('a key of paths may start with anything', {
  files: {
    'tsconfig.json': {
      compilerOptions: { paths: Object.fromEntries(ODD_PREFIXES.map((key) => [`${key}*`, ['./src/*']])) },
    },
    'src/odd.ts': '',
  },
  expected: Object.fromEntries(ODD_PREFIXES.map((prefix) => [`${prefix}odd`, 'src/odd.ts'])),
})

check('a JSON file under baseUrl does not hide a package', {
  files: {
    'tsconfig.json': { compilerOptions: { baseUrl: '.' } },
    ...empty('widgets.json', 'node_modules/widgets/index.js'),
  },
  expected: { widgets: 'node_modules/widgets/index.js' },
})

check('an alias to the folder of a built library', {
  files: {
    'jsconfig.json': { compilerOptions: { paths: { '*': ['./dist/*'] } } },
    'dist/a/package.json': { name: 'a', module: 'esm.mjs', exports: './esm.mjs' },
    'dist/b/package.json': { name: 'b', exports: './esm.mjs' },
    ...empty('dist/a/esm.mjs', 'dist/b/esm.mjs'),
  },
  importer: 'src/main.js',
  expected: { a: 'dist/a/esm.mjs', b: 'dist/b/esm.mjs' },
})

check('a folder beside the project has its aliases', {
  files: {
    'web/tsconfig.json': { compilerOptions: { paths: { '@common/*': ['../common/*'] } }, include: ['../common'] },
    'common/unit.ts': '',
  },
  importer: 'common/price.ts',
  cwd: 'web',
  expected: { '@common/unit': 'common/unit.ts' },
})

check('a test that a solution leaves out has the aliases of a reference', {
  files: {
    'tsconfig.json': { files: [], references: [{ path: 'configs/app.json' }] },
    'configs/app.json': { compilerOptions: { paths: { '@/*': ['../src/*'] } }, include: ['../src'] },
    'src/a.ts': '',
  },
  importer: 'tests/a.test.ts',
  expected: { '@/a': 'src/a.ts' },
})

check('Vite takes files from its root and its public folder', {
  files: { 'package.json': { devDependencies: { vite: '*' } }, ...empty('public/mark.svg', 'src/a.ts') },
  options: { conditionNames: ['import'], extensions: ['.ts'] },
  expected: { '/mark.svg': 'public/mark.svg', '/src/a': 'src/a.ts', '/gone.svg': MISS, 'mark.svg': MISS },
})

check("an alias that Vite's config states is followed", {
  files: {
    'package.json': {},
    'vite.config.js': "export default { resolve: { alias: { '~': '/src' } } }",
    'src/a.ts': '',
  },
  expected: { '~/a': 'src/a.ts', '~/gone': MISS },
})

check('React Native takes the file of any platform', {
  files: {
    'package.json': { dependencies: { 'react-native': '*' } },
    'tsconfig.json': { compilerOptions: { paths: { '@/*': ['./src/*'] } } },
    ...empty('src/a.ios.js', 'src/b.android.tsx', 'src/c.native.ts', 'src/d/index.web.js', 'src/e.ios.ts', 'src/e.ts'),
    'src/icon@2x.png': '',
  },
  expected: {
    './a': 'src/a.ios.js',
    '@/b': 'src/b.android.tsx',
    './c': 'src/c.native.ts',
    './d': 'src/d/index.web.js',
    './e': 'src/e.ts',
    './icon.png': 'src/icon@2x.png',
    './gone': MISS,
  },
})

check('SvelteKit makes up modules', {
  files: { 'package.json': { devDependencies: { '@sveltejs/kit': '*' } }, 'src/lib/a.ts': '' },
  expected: { '$lib/a': 'src/lib/a.ts', '$app/state': NO_FILE, '$lib/gone': MISS },
})

check('without such a bundler those imports fail', {
  files: { 'package.json': {}, ...empty('public/mark.svg', 'src/a.ios.js') },
  expected: { '/mark.svg': MISS, './a': MISS, '$app/state': MISS },
})

check('of the modules that share declarations, one gets them', {
  files: {
    'node_modules/dates/package.json': { name: 'dates', typings: 'all.d.ts' },
    'node_modules/dates/locale/package.json': { typings: '../all.d.ts' },
    'node_modules/dates/up/package.json': { typings: '../turn.d.ts' },
    'node_modules/dates/down/package.json': { typings: '../turn.d.ts' },
    'node_modules/icons/package.json': {
      name: 'icons',
      exports: { './*': { types: './icon.d.ts', default: './*.js' } },
    },
    ...empty(...['all.d.ts', 'turn.d.ts', 'index.js'].map((file) => `node_modules/dates/${file}`)),
    ...empty(...['locale', 'up', 'down'].map((folder) => `node_modules/dates/${folder}/index.js`)),
    ...empty('node_modules/icons/icon.d.ts', 'node_modules/icons/sun.js', 'node_modules/icons/moon.js'),
  },
  expected: {
    'dates/locale': 'node_modules/dates/locale/index.js',
    'dates': 'node_modules/dates/all.d.ts',
    'dates/index.js': 'node_modules/dates/all.d.ts',
    'dates/up': 'node_modules/dates/turn.d.ts',
    'dates/down': 'node_modules/dates/down/index.js',
    'icons/sun': 'node_modules/icons/sun.js',
    'icons/moon': 'node_modules/icons/moon.js',
  },
})

check('declarations that stand for many modules without code are no file', {
  files: { 'tsconfig.json': { compilerOptions: { paths: { 'icon:*': ['./icon.d.ts'] } } }, 'icon.d.ts': '' },
  expected: { 'icon:sun': NO_FILE, 'icon:moon': NO_FILE },
})

check("the project's own JavaScript gives way to its declarations only for their types", {
  files: {
    'src/values.d.ts': 'export const a: 1',
    'src/shapes.d.ts': 'export interface Shape {}',
    ...empty('src/values.js', 'src/shapes.js'),
  },
  expected: { './values': 'src/values.js', './shapes': 'src/shapes.d.ts' },
})
