// The options of resolvent/eslint, and input that only the plugins' internals send.
'use strict'

const assert = require('node:assert/strict')
const { createRequire } = require('node:module')
const { describe, test } = require('node:test')
const { setTimeout: sleep } = require('node:timers/promises')
const { needs } = require('../support/needs.js')
const { Project } = require('./support.js')

const aliasTo = (target, rest) => ({ compilerOptions: { paths: { '@/*': [`${target}/*`] } }, ...rest })

const project = new Project().write({
  'eslint.config.js': '',
  'packages/a/tsconfig.json': aliasTo('./src'),
  'packages/a/tsconfig.lint.json': aliasTo('./lint', { include: ['src'] }),
  'packages/a/tsconfig.spec.json': aliasTo('./spec', { include: ['test'] }),
  'packages/a/src/x.ts': '',
  'packages/a/lint/x.ts': '',
  'packages/a/spec/x.ts': '',
  'packages/a/src/Card.vue': '',
  'packages/b/tsconfig.json': aliasTo('./src'),
  'packages/b/src/x.ts': '',
  'config/jsconfig.json': aliasTo('../packages/a/lint', { include: ['../packages/a'] }),
  'node_modules/@types/scope__ambient/index.d.ts': '',
  'node_modules/split/package.json': { name: 'split', exports: { import: './import.js', require: './require.js' } },
  'node_modules/split/import.js': '',
  'node_modules/split/require.js': '',
})
const { createResolver, resolve } = createRequire(project.path('index.js'))('resolvent/eslint')
process.chdir(project.root)

const A = project.path('packages/a/src/main.ts')
const B = project.path('packages/b/src/main.ts')
const found = (file) => ({ found: true, path: file && project.path(file) })
const MISS = { found: false }

describe('project', () => {
  for (const value of [
    'packages/a/tsconfig.lint.json',
    project.path('packages/a/tsconfig.lint.json'),
    ['packages/b', './packages/a/tsconfig.lint.json'],
    'packages/*/tsconfig.l?nt.json',
    '**/tsconfig.{lint,spec}.json',
    project.path('packages/[a-c]/tsconfig.*.json'),
    ['packages/*/tsconfig*.json', '!packages/a/tsconfig.json'],
    'config',
    'packages/@(a|c)/tsconfig.+(lint|none).json',
    'packages/(a|c)/tsconfig.!(spec).json',
    'packages/!(b)/tsconfig?(.none).lint.json',
  ]) {
    test(JSON.stringify(value).replace(project.root, ''), () => {
      assert.deepEqual(resolve('@/x', A, { project: value }), found('packages/a/lint/x.ts'))
      assert.deepEqual(resolve('@/x', B, { project: value }), found('packages/b/src/x.ts'))
    })
  }

  test('a pattern that cannot be matched is refused by name', () => {
    for (const pattern of ['p{1..3}', '[[:alpha:]]*', '@(a|+(b))', '@(a/b|c)', '@(a|b', '[z-a]']) {
      const namesIt = ({ message }) => message.includes(`'${pattern}'`) && message.includes('not supported')
      assert.throws(() => createResolver({ project: pattern }), namesIt)
    }
  })

  test('follows the references of a config', () => {
    project.write({ 'solution.json': { files: [], references: [{ path: 'packages/a/tsconfig.lint.json' }] } })
    assert.deepEqual(resolve('@/x', A, { project: 'solution.json' }), found('packages/a/lint/x.ts'))
    const tsconfig = { configFile: 'solution.json', references: 'auto' }
    assert.deepEqual(resolve('@/x', A, { tsconfig }), found('packages/a/lint/x.ts'))
  })

  test('of two in one folder, the one that includes the file applies', () => {
    const resolver = createResolver({ project: 'packages/a/tsconfig.*.json' })
    assert.deepEqual(resolver.resolve('@/x', project.path('packages/a/test/main.ts')), found('packages/a/spec/x.ts'))
    assert.deepEqual(resolver.resolve('@/x', A), found('packages/a/lint/x.ts'))
  })

  test('starts at the ESLint config when it fits nothing in the working directory', (t) => {
    process.chdir(project.path('packages/b'))
    t.after(() => process.chdir(project.root))
    const resolver = createResolver({ project: 'packages/*/*.lint.json' })
    assert.deepEqual(resolver.resolve('@/x', A), found('packages/a/lint/x.ts'))
  })

  test('that matches nothing leaves each file to its own tsconfig', () => {
    assert.deepEqual(resolve('@/x', A, { project: 'apps/*' }), found('packages/a/src/x.ts'))
  })
})

test('a linked folder may use the aliases of the project that it is linked into', needs.symlinks, () => {
  project.write({ 'shared/main.ts': '', 'shared/other.ts': '' }).link('packages/b/src/shared', 'shared')
  const importer = project.path('packages/b/src/shared/main.ts')
  assert.deepEqual(resolve('@/x', importer), found('packages/b/src/x.ts'))
  assert.deepEqual(resolve('./other', importer), found('packages/b/src/shared/other.ts'))
})

test('alwaysTryTypes', () => {
  assert.deepEqual(resolve('@scope/ambient', A), found('node_modules/@types/scope__ambient/index.d.ts'))
  assert.deepEqual(resolve('@scope/ambient', A, { alwaysTryTypes: false }), MISS)
})

test('the declarations are those for the platform, and the `browser` field is not the entry', () => {
  project.write({
    'node_modules/both/package.json': { exports: { node: './node.js', default: './web.js' } },
    'node_modules/both/node.js': '',
    'node_modules/both/node.d.ts': '',
    'node_modules/both/web.js': '',
    'node_modules/both/web.d.ts': '',
    'node_modules/old/package.json': { browser: 'web.js' },
    'node_modules/old/index.js': '',
    'node_modules/old/web.js': '',
  })
  assert.deepEqual(resolve('both', A), found('node_modules/both/node.d.ts'))
  assert.deepEqual(resolve('both', A, { platform: 'browser' }), found('node_modules/both/web.d.ts'))
  assert.deepEqual(resolve('old', A), found('node_modules/old/index.js'))
})

test('preferTypes', () => {
  project.write({ 'node_modules/typed/index.js': '', 'node_modules/typed/index.d.ts': '' })
  assert.deepEqual(resolve('typed', A), found('node_modules/typed/index.d.ts'))
  assert.deepEqual(resolve('typed', A, { preferTypes: false }), found('node_modules/typed/index.js'))
  assert.deepEqual(resolve('@scope/ambient', A, { preferTypes: false }), resolve('@scope/ambient', A))
})

test('bun', () => {
  assert.deepEqual(resolve('bun:test', A, { bun: true }), found(null))
  assert.deepEqual(resolve('bun:test', A), MISS)
})

test("the resolver's own options", () => {
  assert.deepEqual(resolve('./Card', A), MISS)
  assert.deepEqual(resolve('./Card', A, { extensions: ['.ts', '.vue'] }), found('packages/a/src/Card.vue'))
  assert.deepEqual(resolve('split', A, { alias: { split: false } }), found(null))
  assert.deepEqual(resolve('split', A, { conditionNames: ['require'] }), found('node_modules/split/require.js'))
  assert.deepEqual(resolve('@/x', A, { mode: 'node' }), MISS)
  assert.deepEqual(resolve('./Card.vue', A, { mode: 'typescript' }), MISS)
  assert.deepEqual(resolve('fs', A, { mode: 'typescript' }), found(null))
})

test('maxAge bounds how long a hit outlives a change of config', async () => {
  project.write({ 'aging/tsconfig.json': aliasTo('../packages/a/src') })
  const resolver = createResolver({ maxAge: 20 })
  assert.deepEqual(resolver.resolve('@/x', project.path('aging/main.ts')), found('packages/a/src/x.ts'))
  project.write({ 'aging/tsconfig.json': aliasTo('../packages/a/lint') })
  await sleep(60)
  assert.deepEqual(resolver.resolve('@/x', project.path('aging/main.ts')), found('packages/a/lint/x.ts'))
})

test('a pause ends a hit that a new file has overtaken', async () => {
  project.write({ 'pausing/x/index.ts': '' })
  const resolver = createResolver()
  assert.deepEqual(resolver.resolve('./x', project.path('pausing/main.ts')), found('pausing/x/index.ts'))
  project.write({ 'pausing/x.ts': '' })
  await sleep(1100)
  assert.deepEqual(resolver.resolve('./x', project.path('pausing/main.ts')), found('pausing/x.ts'))
})

test('takes every form of config that the plugins pass', () => {
  for (const config of [undefined, null, true, {}]) {
    assert.deepEqual(resolve('@/x', A, config), found('packages/a/src/x.ts'))
  }
  assert.deepEqual(resolve('split', A, { moduleSystem: 'import' }), found('node_modules/split/import.js'))
  assert.deepEqual(resolve('split', A, { moduleSystem: 'require' }), found('node_modules/split/require.js'))
})

test('takes every form of source and file that the plugins pass', () => {
  assert.deepEqual(resolve('./packages/a/src/x', '<input>'), found('packages/a/src/x.ts'))
  assert.deepEqual(resolve(project.path('packages/a/src/x.ts'), A), found('packages/a/src/x.ts'))
  assert.deepEqual(resolve('./x.ts?raw', A), found('packages/a/src/x.ts'))
  assert.deepEqual(resolve('https://example.com/x.js', A), found(null))
  assert.deepEqual(resolve('', A), MISS)
})

test('a wrong option is named', () => {
  for (const options of [{ project: 1 }, { alwaysTryTypes: 'yes' }, { conditionName: [] }, { maxAge: 'long' }]) {
    const message = new RegExp(Object.keys(options)[0])
    assert.throws(() => createResolver(options), { name: 'TypeError', message })
    assert.throws(() => resolve('./x', A, options), { message })
  }
  assert.throws(() => resolve('./x', A, { nonsense: 1 }), { name: 'EslintPluginImportResolveError' })
  assert.throws(() => createResolver({ project: 'a', tsconfig: 'b' }), /'project'.*'tsconfig'/)
})
