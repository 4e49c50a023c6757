// `node --import resolvent/register` on every supported Node.
'use strict'

const assert = require('node:assert/strict')
const fs = require('node:fs')
const path = require('node:path')
const { before, describe, test } = require('node:test')
const { needs } = require('../support/needs.js')
const { nodeBinaries } = require('../support/nodes.js')
const { link } = require('../support/tree.js')
const { EXAMPLE_MESSAGE, Project, exampleProject } = require('./support.js')

const REGISTER = ['--pending-deprecation', '--import', 'resolvent/register']

/** Asks for each specifier by `import` and by `require`, and prints the file's own name or the error. */
const PROBE = `
const require = (await import('node:module')).createRequire(import.meta.url)
const outcome = (load) => load().catch(({ code, message }) => ({ code, message }))
const answers = {}
for (const name of JSON.parse(process.argv[2])) {
  answers[name] = [await outcome(async () => (await import(name)).default), await outcome(async () => require(name))]
}
console.log(JSON.stringify(answers))`

/** CommonJS files that export their own paths. */
const selfNaming = (names) =>
  Object.fromEntries(names.trim().split(/\s+/).map((name) => [name, `module.exports = ${JSON.stringify(name)}`]))
const alias = (options, more) => ({ compilerOptions: { paths: { '@/*': ['./src/*'] }, ...options }, ...more })

/** What the keys of `paths` start with. tsc accepts each. */
const STARTS = ['#', '$', '%', '~', '/', '.hidden/', 'app:', '@', '?', 'é/']

/** Where the probe stands, the project's files, and the file that each specifier must load, or null for a miss. */
const LAYOUTS = {
  'rootDir and outDir, with the sources deployed too': {
    probe: 'dist/probe.mjs',
    files: {
      'tsconfig.json': alias({
        rootDir: 'src',
        outDir: 'dist',
        paths: {
          '@/*': ['./gone/*', './src/*'],
          '~': ['./src/index.ts'],
          '#hash/*': ['./src/*'],
          'locked/*': ['./src/*'],
          'assets/*': ['./assets/*'],
          dep: ['./src/a.ts'],
          path: ['./src/a.ts'],
        },
      }),
      'node_modules/locked/package.json': { exports: {} },
      'node_modules/sloppy/index.mjs': 'export { default } from "./inner"',
      'node_modules/nosy/index.js': 'module.exports = require("@/a")',
      ...selfNaming(`src/a.ts src/unbuilt.ts dist/a.js dist/index.js dist/b.cjs dist/é#.js dist/folder/index.js
        assets/x.js node_modules/dep/index.js node_modules/dep/sub.js node_modules/sloppy/inner.js`),
    },
    expected: {
      '@/a': 'dist/a.js',
      '@/a.js': 'dist/a.js',
      '@/a.ts': 'dist/a.js',
      '@/b.cjs': 'dist/b.cjs',
      '@/folder': 'dist/folder/index.js',
      '@/folder/': 'dist/folder/index.js',
      '~': 'dist/index.js',
      '#hash/a': 'dist/a.js',
      'locked/a': 'dist/a.js',
      'assets/x': 'assets/x.js',
      './a': 'dist/a.js',
      './folder': 'dist/folder/index.js',
      '.': 'dist/index.js',
      dep: 'dist/a.js',
      'dep/sub': 'node_modules/dep/sub.js',
      '@/unbuilt': null,
      nosy: null,
    },
  },
  'no rootDir and no sources': {
    probe: 'dist/deep/probe.mjs',
    files: {
      'tsconfig.json': alias({ outDir: 'dist', baseUrl: '.' }, { include: ['src'] }),
      ...selfNaming('dist/a.js dist/deep/a.js'),
    },
    expected: { '@/a': 'dist/a.js', '@/deep/a': 'dist/deep/a.js', 'src/a': 'dist/a.js', '@/missing/a': null },
  },
  "TypeScript 6's default rootDir": {
    probe: 'dist/src/probe.mjs',
    files: {
      'tsconfig.json': alias({ outDir: 'dist' }, { include: ['src'] }),
      'node_modules/typescript/package.json': { name: 'typescript', version: '6.0.3' },
      ...selfNaming('src/a.ts dist/a.js dist/src/a.js'),
    },
    expected: { '@/a': 'dist/src/a.js' },
  },
  'no rootDir, and sources from another package compiled along': {
    probe: 'app/dist/app/src/probe.mjs',
    files: {
      'app/tsconfig.json': alias({ outDir: 'dist', paths: { '@/*': ['./src/*'], lib: ['../lib/src'] } }),
      'lib/tsconfig.json': alias({ outDir: 'dist', rootDir: 'src' }),
      ...selfNaming('app/src/probe.mts app/dist/app/src/a.js app/dist/lib/src/index.js lib/dist/index.js'),
    },
    expected: { '@/a': 'app/dist/app/src/a.js', lib: 'app/dist/lib/src/index.js' },
  },
  'an alias into a referenced project, and output outside both': {
    probe: 'out/app/probe.mjs',
    files: {
      'tsconfig.json': { files: [], references: [{ path: 'app' }] },
      'app/tsconfig.json': {
        compilerOptions: { outDir: '../out/app', paths: { lib: ['../lib/src'] } },
        references: [{ path: '../lib' }],
      },
      'lib/tsconfig.json': alias({ outDir: '../out/lib', composite: true }),
      ...selfNaming('out/app/index.js out/lib/src/index.js'),
    },
    expected: { lib: 'out/lib/src/index.js' },
  },
  'a second build by a config of another name, through a link': {
    probe: 'real/cjs/probe.mjs',
    needs: needs.symlinks,
    files: {
      'tsconfig.json': alias({ rootDir: 'src', outDir: 'dist' }),
      'tsconfig.cjs.json': { extends: './tsconfig.json', compilerOptions: { outDir: 'dist/cjs' } },
      dist: link('real'),
      ...selfNaming('real/a.js real/cjs/a.js'),
    },
    expected: { '@/a': 'real/cjs/a.js' },
  },
  "an outDir in the workspace's dist, as Nx lays it out": {
    probe: 'dist/apps/api/apps/api/src/probe.mjs',
    files: {
      'apps/api/tsconfig.json': { files: [], references: [{ path: './tsconfig.app.json' }] },
      'apps/api/tsconfig.app.json': alias({
        rootDir: '../..',
        outDir: '../../dist/apps/api',
        paths: { '@/*': ['./src/*'], lib: ['../../libs/lib/src/index.ts'] },
      }),
      ...selfNaming('dist/apps/api/apps/api/src/a.js dist/apps/api/libs/lib/src/index.js'),
    },
    expected: { '@/a': 'dist/apps/api/apps/api/src/a.js', lib: 'dist/apps/api/libs/lib/src/index.js' },
  },
  'an alias replaces a package only with code that can run, and only outside node_modules': {
    probe: 'dist/probe.mjs',
    files: {
      'tsconfig.json': alias({
        rootDir: 'src',
        outDir: 'dist',
        baseUrl: 'src',
        paths: {
          mailer: ['stub.ts'],
          'mailer/*': ['stubs/*'],
          vendored: ['../vendor/copy.js'],
          typed: ['../types/typed.d.ts'],
          unbuilt: ['unbuilt.ts'],
          pinned: ['../tools/node_modules/pinned'],
        },
      }),
      'types/typed.d.ts': '',
      'dist/widgets.json': { kind: 'settings' },
      'dist/redis.js': 'module.exports = require("redis")',
      'node_modules/user/index.js': 'module.exports = require("mailer")',
      ...selfNaming(`dist/stub.js dist/stubs/smtp.js dist/config.js vendor/copy.js src/unbuilt.ts
        tools/node_modules/pinned/index.js node_modules/mailer/smtp.js node_modules/mailer/ses.js`),
      ...selfNaming('mailer vendored typed unbuilt pinned widgets config redis'
        .replace(/\w+/g, 'node_modules/$&/index.js')),
    },
    expected: {
      mailer: 'dist/stub.js',
      'mailer/smtp.js': 'dist/stubs/smtp.js',
      'mailer/ses.js': 'node_modules/mailer/ses.js',
      vendored: 'vendor/copy.js',
      config: 'dist/config.js',
      pinned: 'tools/node_modules/pinned/index.js',
      typed: 'node_modules/typed/index.js',
      unbuilt: 'node_modules/unbuilt/index.js',
      widgets: 'node_modules/widgets/index.js',
      redis: 'node_modules/redis/index.js',
      user: 'node_modules/mailer/index.js',
    },
  },
  'a key of paths may start with anything': {
    probe: 'dist/probe.mjs',
    files: {
      'tsconfig.json': alias({
        rootDir: 'src',
        outDir: 'dist',
        paths: Object.fromEntries(STARTS.map((start) => [`${start}*`, ['./src/*']])),
      }),
      ...selfNaming('dist/a.js'),
    },
    expected: Object.fromEntries(STARTS.map((start) => [`${start}a`, 'dist/a.js'])),
  },
  'an alias to a built library without main': {
    probe: 'dist/probe.mjs',
    files: {
      'tsconfig.json': alias({ rootDir: 'src', outDir: 'dist', paths: { one: ['./built/one'], two: ['./built/two'] } }),
      'built/one/package.json': { exports: { types: './index.d.ts', default: './lib/one.js' } },
      'built/two/package.json': { module: './lib/two.js' },
      ...selfNaming('built/one/lib/one.js built/two/lib/two.js'),
    },
    expected: { one: 'built/one/lib/one.js', two: 'built/two/lib/two.js' },
  },
  'output beside its sources': {
    probe: 'src/probe.mjs',
    files: { 'tsconfig.json': alias({}), ...selfNaming('src/a.ts src/a.js') },
    expected: { '@/a': 'src/a.js', './a': 'src/a.js' },
  },
  'JavaScript with a jsconfig.json': {
    probe: 'probe.mjs',
    files: { 'jsconfig.json': alias({}), ...selfNaming('src/a.js') },
    expected: { '@/a': 'src/a.js' },
  },
}

const project = new Project()
for (const [index, { probe, files }] of Object.values(LAYOUTS).entries()) {
  const all = Object.entries({ 'package.json': { type: 'commonjs' }, ...files, [probe]: PROBE })
  project.write(Object.fromEntries(all.map(([name, content]) => [`${index}/${name}`, content])))
}
project.write({
  '0/dist/details.mjs': `
    import { createRequire } from 'node:module'
    import { Worker } from 'node:worker_threads'
    import { once } from 'node:events'
    import fs from 'node:fs'
    import a from './folder'
    import sloppy from 'sloppy/index.mjs'
    import { named } from './barrel.js'
    const require = createRequire(import.meta.url)
    const here = new URL('./', import.meta.url).href
    const url = (name) => import.meta.resolve(name).replace(here, '')
    const late = 'late' + process.pid
    await import('@/' + late).catch(() => fs.writeFileSync(new URL(late + '.js', here), 'module.exports = "late"'))
    console.log(JSON.stringify({
      imported: [a, sloppy, named, (await import('@/' + late)).default],
      isBuiltin: (await import('path')).default === require('node:path'),
      isOneModule: await import('@/a') === await import('./a.js'),
      urls: ['@/a?x=1#y', './%C3%A9%23', './missing.mjs', './', '.'].map(url),
      resolved: [require.resolve('@/a'), require.resolve('@/a', { paths: [process.argv[2]] })],
      worker: (await once(new Worker(new URL('worker.mjs', here)), 'message'))[0],
      conditional: [require('#conditional'), (await import('#conditional')).default],
    }))`,
  '0/dist/barrel.js': 'module.exports = require("@/named")',
  '0/dist/named.js': 'exports.named = "named"',
  '0/dist/worker.mjs': 'import a from "@/a"; (await import("node:worker_threads")).parentPort.postMessage(a)',
  '0/dist/main.js': 'console.log(require("@/a")); import("@/folder").then((folder) => console.log(folder.default))',
  '0/package.json': { type: 'commonjs', imports: { '#conditional': { mine: './dist/a', default: './dist/index' } } },
  'other/tsconfig.json': alias({}),
  'other/src/a.js': '',
  'beside/app/tsconfig.json': alias({ paths: { '@/*': ['../common/*'] } }, { include: ['.', '../common'] }),
  'beside/app/main.mjs': 'import "@/price"',
  'beside/common/price.mjs': 'import unit from "@/unit"; console.log(5, unit)',
  'beside/common/unit.js': 'module.exports = "EUR"',
  'broken/tsconfig.json': '{\n  "extends": "./gone.json"\n}',
  'broken/main.mjs': 'import "@/a"',
})

let built, unbuilt
before(() => {
  unbuilt = exampleProject()
  built = exampleProject()
  built.runOk(process.execPath, [path.join(__dirname, '../node_modules/ts7/bin/tsc'), '--build'])
  for (const name of ['app', 'greeting']) fs.rmSync(built.path('packages', name, 'src'), { recursive: true })
})

for (const node of nodeBinaries()) {
  describe(node.name, { skip: node.skip }, () => {
    const probe = (flags, file, specifiers) =>
      JSON.parse(project.runOk(node.path, [...flags, file, JSON.stringify(specifiers)]).stdout)

    test("the example's compiled output runs without its sources and without a warning", needs.symlinks, () => {
      assert.notEqual(built.run(node.path, ['packages/app/dist/main.js']).status, 0)
      assert.equal(built.run(node.path, [...REGISTER, 'packages/app/dist/main.js']).output, `${EXAMPLE_MESSAGE}\n`)
    })

    const stripsTypes = { skip: parseInt(node.version) < 22 && 'it strips no types' }
    test("the example's sources run", needs.all(needs.symlinks, stripsTypes), () => {
      assert.equal(unbuilt.runOk(node.path, [...REGISTER, 'packages/app/src/main.ts']).stdout, `${EXAMPLE_MESSAGE}\n`)
    })

    for (const [index, [name, layout]] of Object.entries(LAYOUTS).entries()) {
      test(name, layout.needs ?? {}, () => {
        const answers = Object.entries(probe(REGISTER, `${index}/${layout.probe}`, Object.keys(layout.expected)))
        assert.deepEqual(
          answers.map(([specifier, both]) => [specifier, ...both.map((answer) => (answer.code ? null : answer))]),
          Object.entries(layout.expected).map(([specifier, file]) => [specifier, file, file]),
        )
      })
    }

    test("a miss gives Node's own error", () => {
      const specifiers = ['@/nope', './nope', 'nope', 'dep/nope', 'locked', '#nope', '', 'node:nope', './a%2fb', './%',
        '../assets', 'file://host/a', './a\0']
      const without = probe([], '0/dist/probe.mjs', specifiers)
      assert.ok(Object.values(without).flat().every(({ message }) => message))
      assert.deepEqual(probe(REGISTER, '0/dist/probe.mjs', specifiers), without)
    })

    test('URLs, require.resolve, workers, conditions, re-exports and new files', () => {
      const { stdout, stderr } = project.runOk(node.path, [...REGISTER, '-C', 'mine', '0/dist/details.mjs', 'other'])
      assert.equal(stderr, '')
      assert.deepEqual(JSON.parse(stdout), {
        imported: ['dist/folder/index.js', 'node_modules/sloppy/inner.js', 'named', 'late'],
        isBuiltin: true,
        isOneModule: true,
        urls: ['a.js?x=1#y', '%C3%A9%23.js', 'missing.mjs', '', ''],
        resolved: [project.path('0/dist/a.js'), project.path('other/src/a.js')],
        worker: 'dist/a.js',
        conditional: ['dist/a.js', 'dist/a.js'],
      })
    })

    test('a CommonJS entry, with --import, --require or NODE_OPTIONS', () => {
      const env = { NODE_OPTIONS: REGISTER.join(' ') }
      for (const [flags, options] of [[REGISTER], [['--require', 'resolvent/register']], [[], { env }]]) {
        const { output } = project.run(node.path, [...flags, '0/dist/main.js'], options)
        assert.equal(output, 'dist/a.js\ndist/folder/index.js\n')
      }
    })

    test('a name in the wrong case is spelled as Node spells it', needs.diskThatIgnoresCase, () => {
      const program = `import { createRequire } from 'node:module'
        const both = (name) => [import.meta.resolve(name), createRequire(import.meta.url).resolve(name)]
        console.log(JSON.stringify([both('@/A'), both('./src/A.js')]))`
      const { stdout } = project.runOk(node.path, [...REGISTER, '--input-type=module', '-e', program], { cwd: 'other' })
      const [ours, nodes] = JSON.parse(stdout)
      assert.deepEqual(ours, nodes)
    })

    test('a quoted condition in NODE_OPTIONS', () => {
      const options = { cwd: '0', env: { NODE_OPTIONS: '--conditions="mine" -r "resolvent/register"' } }
      assert.equal(project.run(node.path, ['--print', 'require("#conditional")'], options).output, 'dist/a.js\n')
    })

    test('a folder beside the project gets the aliases of the working directory', () => {
      assert.equal(project.run(node.path, [...REGISTER, 'main.mjs'], { cwd: 'beside/app' }).output, '5 EUR\n')
    })

    test("a broken tsconfig is named before Node's error", () => {
      const { stderr } = project.run(node.path, [...REGISTER, 'broken/main.mjs'])
      assert.ok(stderr.startsWith(`resolvent: ${project.path('broken/tsconfig.json')}:2:`), stderr)
      assert.match(stderr, /ERR_MODULE_NOT_FOUND/)
    })
  })
}
