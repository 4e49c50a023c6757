'use strict'

const assert = require('node:assert/strict')
const path = require('node:path')
const { test } = require('node:test')
const { Resolver } = require('../../lib/index.js')
const { assertAgrees, assertNone, emptyFiles, requestsIn, words } = require('../support/answers.js')
const { COMPILERS, RESOLUTIONS, likeTsc, parseConfig, sourceFile } = require('../support/authorities/typescript.js')
const { makeTree } = require('../support/tree.js')

const MODULES = words('none commonjs amd umd system es6 es2020 esnext preserve node16 node18 node20 nodenext')

/** Each algorithm finds another file for `dual`, or tells itself apart by `#/a` or `./a`. */
const files = {
  'package.json': { imports: { '#/a': './src/a.ts' } },
  'module/package.json': { type: 'module' },
  'commonjs/package.json': { type: 'commonjs' },
  'node_modules/esm/package.json': { type: 'module' },
  'node_modules/cjs/package.json': { type: 'commonjs' },
  'node_modules/dual/package.json': {
    types: 'node10.d.ts',
    exports: {
      node: { import: './node-import.d.ts', require: './node-require.d.ts' },
      import: './import.d.ts',
      require: './require.d.ts',
    },
  },
  ...emptyFiles('node10.d.ts node-import.d.ts node-require.d.ts import.d.ts require.d.ts', 'node_modules/dual/'),
  ...emptyFiles('dual.ts src/a.ts src/a.json'),
}

const NAMES = words('a.ts a.tsx a.mts a.cts a.d.ts a.d.mts a.d.cts a.js a.jsx a.mjs a.cjs')
const IMPORTERS = words('src module commonjs node_modules/esm node_modules/cjs node_modules/plain')
  .flatMap((folder) => NAMES.map((name) => `${folder}/${name}`))

const VARIANTS = [
  {},
  ...MODULES.map((module) => ({ module })),
  ...RESOLUTIONS.map(({ moduleResolution }) => ({ moduleResolution })),
  ...words('commonjs preserve node16').map((module) => ({ module, moduleResolution: 'bundler' })),
  ...words('commonjs esnext').map((module) => ({ module, moduleResolution: 'nodenext' })),
  { module: 'nodenext', moduleResolution: 'node' },
]

likeTsc('what module, moduleResolution and target imply', {
  files,
  specifiers: words('dual #/a ./a ./a.json'),
  kinds: ['import', 'require', undefined],
  variants: [...VARIANTS, ...words('es3 es5 ES6 es2022 esnext').map((target) => ({ target }))],
})

likeTsc('the kind of a static import', {
  files,
  importers: IMPORTERS,
  specifiers: ['dual'],
  kinds: [undefined],
  variants: VARIANTS,
})

for (const name of ['ts5', 'ts6']) {
  const ts = require(name)
  test(`formatOf is the format that TypeScript ${ts.version} emits`, () => {
    const root = makeTree(files)
    assertNone(VARIANTS.flatMap((compilerOptions) => {
      const tsconfig = path.join(makeTree({ 'tsconfig.json': { compilerOptions } }), 'tsconfig.json')
      const { options } = parseConfig(ts, tsconfig)
      const resolver = new Resolver({ mode: 'typescript', typescriptVersion: ts.version, tsconfig })
      return IMPORTERS.map((importer) => path.join(root, importer)).flatMap((file) => {
        const emitted = ts.getEmitModuleFormatOfFileWorker(sourceFile(ts, file, options), options)
        const isModule = ts.emitModuleKindIsNonNodeESM(emitted) || emitted === ts.ModuleKind.Preserve
        const [expected, ours] = [isModule ? 'module' : 'commonjs', resolver.formatOf(file)]
        return ours === expected ? [] : `${file} under ${JSON.stringify(compilerOptions)} is ${expected}, not ${ours}`
      })
    }))
  })
}

test('what TypeScript 7 removed is still honoured, as in 6', () => {
  const [, six, seven] = COMPILERS
  for (const compilerOptions of [{ baseUrl: '.' }, { moduleResolution: 'node10' }, { moduleResolution: 'classic' }]) {
    const root = makeTree({ ...files, 'tsconfig.json': { compilerOptions } })
    const requests = requestsIn(root, { specifiers: ['dual', 'src/a'], importers: ['src/b.ts'] })
    const resolver = new Resolver({ mode: 'typescript', typescriptVersion: seven.version })
    assertAgrees(resolver, requests, six.ask(path.join(root, 'tsconfig.json'), requests))
  }
})

test('formatOf knows JSON, and nothing that tsc does not compile', () => {
  const resolver = new Resolver({ mode: 'typescript', tsconfig: false })
  assert.deepEqual(words('a.json a.css a.node').map((file) => resolver.formatOf(file)), ['json', undefined, undefined])
})

test("typescriptVersion defaults to the project's own compiler, else to the newest", () => {
  const versions = words('5.9.3 6.0.3 7.1.2')
  const exports = Object.fromEntries(versions.map((version) => [`types@${version}`, `./${version}.d.ts`]))
  const root = makeTree({
    'node_modules/probe/package.json': { exports },
    ...emptyFiles(versions.map((version) => `${version}.d.ts`).join(' '), 'node_modules/probe/'),
    'five/node_modules/typescript/package.json': { version: '5.9.3' },
    'five/six/node_modules/typescript/package.json': { version: '6.0.3' },
    ...Object.fromEntries(words('five/app five/six none').map((folder) => [
      `${folder}/tsconfig.json`,
      { compilerOptions: { module: 'preserve' } },
    ])),
  })
  const versionIn = (options) => (folder) => {
    const found = new Resolver({ mode: 'typescript', ...options }).resolveSync('probe', path.join(root, folder, 'a.ts'))
    return path.basename(found.path, '.d.ts')
  }
  assert.deepEqual(words('five/app five/six none').map(versionIn()), versions)
  assert.equal(versionIn({ typescriptVersion: '6.0.3' })('five/app'), '6.0.3')
})
