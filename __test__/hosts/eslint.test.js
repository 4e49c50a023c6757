// ESLint's command line with each import plugin, on the example monorepo.
'use strict'

const assert = require('node:assert/strict')
const fs = require('node:fs')
const path = require('node:path')
const { before, describe, test } = require('node:test')
const { needs } = require('../support/needs.js')
const { exampleProject } = require('./support.js')

const HOSTS = [
  { host: 'eslint8', plugin: 'import', settings: "'import/resolver': 'resolvent/eslint'" },
  { host: 'eslint9', plugin: 'import', settings: "'import/resolver': 'resolvent/eslint'" },
  { host: 'eslint9', plugin: 'import-x', settings: "'import-x/resolver': 'resolvent/eslint'" },
  { host: 'eslint9', plugin: 'import-x', settings: "'import-x/resolver-next': [createResolver()]" },
  { host: 'eslint10', plugin: 'import-x', settings: "'import-x/resolver-next': [createResolver()]" },
]

const RULES = {
  'no-unresolved': ['error', { commonjs: true }],
  'named': 'error',
  'no-cycle': 'error',
  'no-self-import': 'error',
  'no-extraneous-dependencies': ['error', { devDependencies: false }],
}

const RULES_BY_FILE = {
  // eslint-plugin-import-x wants `import type` for a package that has only @types.
  'ambient.ts': { 'no-extraneous-dependencies': 'off' },
  '{one-module,two-modules}.ts': { 'no-duplicates': 'error' },
  'order.ts': { order: ['error', { groups: ['builtin', 'external', 'internal'] }] },
  'extensions.ts': { extensions: ['error', 'ignorePackages', { ts: 'never' }] },
}

/** The config file: an .eslintrc for ESLint 8, and otherwise a flat config. */
function configFor({ host, plugin, settings }) {
  const rules = (list) => Object.fromEntries(Object.entries(list).map(([name, value]) => [`${plugin}/${name}`, value]))
  const overrides = Object.entries(RULES_BY_FILE).map(([file, list]) => ({ files: [`**/${file}`], rules: rules(list) }))
  const common = `
    files: ['**/*.ts', '**/*.js'],
    settings: {
      ${settings},
      '${plugin}/extensions': ['.ts', '.js', '.mjs'],
      '${plugin}/cache': { lifetime: process.env.IN_EDITOR ? 0 : 30 },
    },
    rules: ${JSON.stringify(rules(RULES))}`
  if (host === 'eslint8') {
    return {
      '.eslintrc.cjs': `module.exports = {
        root: true,
        parser: '@typescript-eslint/parser',
        parserOptions: { sourceType: 'module' },
        plugins: ['${plugin}'],
        overrides: [{ ${common} }, ...${JSON.stringify(overrides)}],
      }`,
    }
  }
  return {
    'eslint.config.js': `
      import parser from '@typescript-eslint/parser'
      import plugin from 'eslint-plugin-${plugin}'
      import { createResolver } from 'resolvent/eslint'
      export default [
        { languageOptions: { parser }, plugins: { '${plugin}': plugin }, ${common} },
        ...${JSON.stringify(overrides)},
      ]`,
  }
}

const installed = (name, manifest, files) => ({
  [`node_modules/${name}/package.json`]: { name, version: '1.0.0', ...manifest },
  ...Object.fromEntries(Object.entries(files).map(([file, text]) => [`node_modules/${name}/${file}`, text])),
})
const typesFor = (name) =>
  installed(`@types/${name}`, {}, { 'index.d.ts': 'export const value: 1\nexport type Shape = {}' })
const untyped = (name) => ({
  ...installed(name, { type: 'module' }, { 'index.js': 'export const value = 1' }),
  ...typesFor(name),
})

const shared = (name) => ({ types: './all.d.ts', default: `./${name}.js` })

const CASES = 'packages/app/src/cases'
const FILES = {
  ...installed('typed', { main: 'main.js', types: 'main.d.ts' }, {
    'main.js': "export * from './inner.js'",
    'main.d.ts': "export * from './inner.js'",
    'inner.js': 'export const value = 1',
    'inner.d.ts': 'export const value: 1\nexport interface Shape {}',
  }),
  ...installed('only-types', { types: 'index.d.ts' }, { 'index.d.ts': 'export type Shape = {}' }),
  ...installed('only-require', { exports: { require: './index.cjs' } }, { 'index.cjs': '' }),
  ...installed('only-browser', { exports: { browser: './index.js' } }, { 'index.js': '' }),
  ...installed('sealed', { exports: './index.js' }, { 'index.js': '', 'hidden.js': '' }),
  ...installed('dual', { main: 'a.js', module: 'b.js' }, { 'a.js': '', 'b.js': 'export const value = 1' }),
  ...installed('kit', { exports: { '.': shared('main'), './store': shared('store'), './main.js': './main.js' } }, {
    'all.d.ts': 'export const a: 1\nexport const b: 1',
    'main.js': 'export const a = 1, b = 1',
    'store.js': 'export const b = 1',
  }),
  ...installed('events', {}, { 'index.js': '' }),
  ...untyped('declared'),
  ...untyped('undeclared'),
  ...untyped('neither-declared'),
  ...untyped('dev-only'),
  ...typesFor('ambient'),
  ...typesFor('not-installed'),

  [`${CASES}/clean.ts`]: `
    import 'events'
    import 'node:fs'
    import 'only-browser'
    import { Shape as B, value } from 'declared'
    import { Shape as C } from 'only-types'
    import { Shape as D } from 'typed'
    import { Shape as E } from '@/cases/shape'
    import { Shape as F } from './shape.js'
    import text from '@/name.ts?raw'
    import data from './data.json'
    require('only-require')`,
  [`${CASES}/ambient.ts`]: "import { Shape } from 'ambient'",
  [`${CASES}/shape.d.ts`]: 'export interface Shape {}',
  [`${CASES}/data.json`]: {},
  [`${CASES}/unresolved.ts`]: `
    import '@/exclaim'
    import './nowhere.js'
    import '#nowhere'
    import 'sealed/hidden.js'
    import 'not-installed'
    import 'node:nowhere'
    import 'virtual:nowhere'`,
  [`${CASES}/named.ts`]: `
    import { a } from '@/name'
    import { b } from '#settings'
    import { c } from '@example/greeting'
    import { d } from 'typed'
    import { e } from 'declared'`,
  [`${CASES}/cycle-a.ts`]: "import { b } from '@/cases/cycle-b'\nexport const a = b",
  [`${CASES}/cycle-b.ts`]: "import { a } from './cycle-a.js'\nexport const b = a",
  [`${CASES}/two-modules.ts`]: "import { a } from 'kit'\nimport { b } from 'kit/store'",
  [`${CASES}/one-module.ts`]: "import { a } from 'kit'\nimport { b } from 'kit/main.js'",
  [`${CASES}/declared/ping.js`]: "import { pong } from './pong.js'\nexport const ping = () => pong",
  [`${CASES}/declared/ping.d.ts`]: 'export const ping: () => unknown\nexport type Ping = {}',
  [`${CASES}/declared/pong.js`]: "import { ping } from './ping.js'\nexport const pong = () => ping",
  [`${CASES}/declared/pong.d.ts`]: 'export const pong: () => unknown',
  [`${CASES}/self.ts`]: "import '@/cases/self'",
  [`${CASES}/extraneous.ts`]: "import 'undeclared'\nimport 'neither-declared'\nimport 'dev-only'",
  [`${CASES}/order.ts`]: `
    import { name } from '@/name'
    import { greet } from '@example/greeting'
    import { once } from 'events'`,
  [`${CASES}/extensions.ts`]: "import '@/name'\nimport '@/settings.ts'\nimport '@/cases/data'\nimport 'typed'",
  'packages/greeting/dist/index.js': '',
  'packages/app/src/open.ts': 'export {}',
  'scripts/workspace.js': "import '@example/greeting'",
  'packages/plain/package.json': { name: 'plain', dependencies: { dual: '1', declared: '1' } },
  'packages/plain/jsconfig.json': { compilerOptions: { baseUrl: '.' } },
  'packages/plain/lib/one.mjs': 'export const one = 1',
  'packages/plain/index.js': `
    import { one } from 'lib/one'
    import { value, absent } from 'dual'
    import { Shape } from 'declared'`,
}

/** Lints one file again and again in one process, with changes to the disk in between. */
const EDITOR = `
  import fs from 'node:fs'
  import { ESLint } from 'eslint'
  const eslint = new ESLint()
  const lint = async (text) => {
    const [{ messages }] = await eslint.lintText(text, { filePath: 'packages/app/src/open.ts' })
    return messages.map(({ message }) => message)
  }
  const source = "import { later } from '@/later'"
  const reports = { missing: await lint(source) }
  fs.writeFileSync('packages/app/src/later.ts', 'export const later = 1')
  reports.created = await lint(source)
  fs.rmSync('packages/app/src/later.ts')
  reports.deleted = await lint(source)

  const config = 'packages/app/tsconfig.app.json'
  const original = fs.readFileSync(config, 'utf8')
  reports.beforeAlias = await lint("import '~/name'")
  fs.writeFileSync(config, original.replace('"@/*"', '"~/*": ["./src/*"], "@/*"'))
  reports.afterAlias = await lint("import '~/name'")
  fs.writeFileSync(config, '{ "compilerOptions": { ')
  await new Promise((resolve) => setTimeout(resolve, 1100))
  reports.broken = await lint("import '@/other'")
  await lint("import '@/another'")
  fs.writeFileSync(config, original)
  reports.mended = await lint("import '@/format'")
  console.log(JSON.stringify(reports))`

/** ESLint's messages by file name, without the files that have none. */
function lint(project, args, options) {
  const { status, stdout, output } = project.run('eslint', ['--format', 'json', ...args], options)
  assert.ok(status < 2, output)
  const results = JSON.parse(stdout)
  assert.notEqual(results.length, 0)
  const faulty = results.filter(({ messages }) => messages.length > 0)
  return Object.fromEntries(faulty.map(({ filePath, messages }) => [path.basename(filePath), messages.map(textOf)]))
}

/** The plugins differ in full stops and advice, and `no-duplicates` starts with an absolute path. */
const textOf = ({ message }) => message.replace(/\. Run 'npm .*|\.$|(?<=^').*node_modules.kit./g, '')

test("the example's own config passes", () => {
  assert.deepEqual(lint(exampleProject('eslint10'), ['packages']), {})
})

for (const setup of HOSTS) {
  describe(`${setup.host}, ${setup.settings}`, () => {
    let project, reports

    before(() => {
      project = exampleProject(setup.host)
      fs.rmSync(project.path('eslint.config.js'))
      project.write({ ...FILES, ...configFor(setup) })
      const manifest = JSON.parse(project.read('packages/app/package.json'))
      const dependencies = `typed only-types only-require only-browser sealed declared not-installed kit
        @types/ambient @types/undeclared @types/dev-only`.split(/\s+/)
      for (const name of dependencies) manifest.dependencies[name] = '1'
      project.write({ 'packages/app/package.json': { ...manifest, devDependencies: { 'dev-only': '1' } } })
      reports = lint(project, ['packages/app/src', 'packages/greeting/src', 'packages/plain', 'scripts'])
    })

    test('reports only the files that have a fault', () => {
      assert.deepEqual(Object.keys(reports).sort(), [
        'cycle-a.ts', 'cycle-b.ts', 'extensions.ts', 'extraneous.ts', 'index.js', 'named.ts', 'one-module.ts',
        'order.ts', 'ping.js', 'pong.js', 'self.ts', 'unresolved.ts', 'workspace.js',
      ])
    })

    test('no-unresolved', () => {
      const specifiers = [...FILES[`${CASES}/unresolved.ts`].matchAll(/'.*'/g)]
      const expected = specifiers.map(([quoted]) => `Unable to resolve path to module ${quoted}`)
      assert.deepEqual(reports['unresolved.ts'], expected)
    })

    test('named reads sources, declarations and @types', () => {
      const imports = [...FILES[`${CASES}/named.ts`].matchAll(/{ (\w) } from (.*)/g)]
      assert.deepEqual(reports['named.ts'], imports.map(([, name, quoted]) => `${name} not found in ${quoted}`))
    })

    test('named reads code in a JavaScript project', () => {
      assert.deepEqual(reports['index.js'], ["absent not found in 'dual'", "Shape not found in 'declared'"])
    })

    test('no-cycle and no-self-import', () => {
      assert.deepEqual(reports['cycle-a.ts'], ['Dependency cycle detected'])
      assert.deepEqual(reports['self.ts'], ['Module imports itself'])
    })

    test('shared declarations make neither two modules one, nor one two', () => {
      assert.equal(reports['two-modules.ts'], undefined)
      assert.deepEqual(reports['one-module.ts'], Array(2).fill("'all.d.ts' imported multiple times"))
      assert.deepEqual(reports['ping.js'], ['Dependency cycle detected'])
    })

    test('@types/x neither takes the blame for x nor hides it', () => {
      assert.deepEqual(reports['extraneous.ts'], [
        "'undeclared' should be listed in the project's dependencies",
        "'neither-declared' should be listed in the project's dependencies",
        "'dev-only' should be listed in the project's dependencies, not devDependencies",
      ])
    })

    test('a workspace is a dependency of the package above it too', needs.symlinks, () => {
      assert.deepEqual(reports['workspace.js'], ["'@example/greeting' should be listed in the project's dependencies"])
    })

    test('order', () => {
      assert.deepEqual(reports['order.ts'], [
        '`@example/greeting` import should occur before import of `@/name`',
        '`events` import should occur before import of `@/name`',
      ])
    })

    test('extensions', () => {
      assert.deepEqual(reports['extensions.ts'], [
        'Unexpected use of file extension "ts" for "@/settings.ts"',
        'Missing file extension "json" for "@/cases/data"',
      ])
    })

    test('reports the same from another folder, and through a link', needs.symlinks, () => {
      project.link('linked', 'packages/app')
      const { 'index.js': _plain, 'workspace.js': _root, ...inApp } = reports
      assert.deepEqual(lint(project, ['../../linked/src'], { cwd: 'packages/greeting' }), inApp)
    })

    test('follows the disk in an editor', () => {
      project.write({ 'editor.js': EDITOR })
      const { stdout, stderr } = project.runOk('node', ['editor.js'], { env: { IN_EDITOR: '1' } })
      assert.deepEqual(JSON.parse(stdout), {
        missing: ["Unable to resolve path to module '@/later'."],
        created: [],
        deleted: ["Unable to resolve path to module '@/later'."],
        beforeAlias: ["Unable to resolve path to module '~/name'."],
        afterAlias: [],
        broken: ["Unable to resolve path to module '@/other'."],
        mended: [],
      })
      assert.match(stderr, /^resolvent: .*tsconfig\.app\.json:1:\d+: .+\n$/)
    })
  })
}
