// The `resolution-mode` attribute, and the kind of `import()`, against what tsc's own program resolves.
'use strict'

const assert = require('node:assert/strict')
const path = require('node:path')
const { test } = require('node:test')
const { Resolver } = require('../../lib/index.js')
const { assertNone, emptyFiles, words } = require('../support/answers.js')
const { makeTree } = require('../support/tree.js')

const byKind = { import: './esm.js', require: './cjs.js' }
const SPECIFIERS = words('dual dual/node dual/hidden app #dual #/dual')
const IMPORTERS = words('a.ts a.mts a.cts module/a.ts')
const SYNTAXES = {
  dynamic: (specifier) => `import('${specifier}')`,
  import: (specifier) => `import type {} from '${specifier}' with { 'resolution-mode': 'import' }`,
  require: (specifier) => `import type {} from '${specifier}' with { 'resolution-mode': 'require' }`,
}
const imports = Object.entries(SYNTAXES)
  .flatMap(([syntax, write]) => SPECIFIERS.map((specifier) => ({ syntax, specifier, text: write(specifier) })))

const manifest = { name: 'app', exports: byKind, imports: { '#dual': byKind, '#/dual': byKind } }
const root = makeTree({
  'package.json': manifest,
  'module/package.json': { ...manifest, type: 'module' },
  'node_modules/dual/package.json': { exports: { '.': byKind, './node': { node: './esm.js', default: './cjs.js' } } },
  ...emptyFiles('esm.d.ts cjs.d.ts module/esm.d.ts module/cjs.d.ts'),
  ...emptyFiles('esm.d.ts cjs.d.ts index.d.ts hidden.d.ts', 'node_modules/dual/'),
  ...Object.fromEntries(IMPORTERS.map((name) => [name, imports.map(({ text }) => text).join(';\n')])),
})

const SETTINGS = [
  ...words('commonjs amd esnext preserve').flatMap((module) => {
    return words('classic node10 bundler').map((moduleResolution) => ({ module, moduleResolution }))
  }),
  ...words('node16 node18 node20 nodenext').map((module) => ({ module })),
  { module: 'esnext', moduleResolution: 'bundler', resolvePackageJsonExports: false, resolvePackageJsonImports: false },
]

/** The rule of docs/typescript.md. */
function resolveAsDocumented(resolver, { module }, { syntax, specifier }, importer) {
  if (syntax !== 'dynamic') return resolver.withOptions({ resolutionMode: syntax }).resolveSync(specifier, importer)
  const staysImport = /^(?:node|preserve)/.test(module) || resolver.formatOf(importer) === 'module'
  return resolver.resolveSync(specifier, importer, staysImport ? 'import' : 'require')
}

for (const ts of [require('ts5'), require('ts6')]) {
  test(`import() and resolution-mode under each module setting of TypeScript ${ts.version}`, () => {
    const importers = IMPORTERS.map((name) => path.join(root, name))
    assertNone(SETTINGS.flatMap((compilerOptions) => {
      const { options } = ts.convertCompilerOptionsFromJson({ ...compilerOptions, noLib: true, types: [] }, root)
      const program = ts.createProgram(importers, options)
      const resolver = new Resolver({ mode: 'typescript', typescriptVersion: ts.version, compilerOptions })
      return importers.flatMap((importer) => {
        const source = program.getSourceFile(importer)
        const literals = source.imports.toSorted((a, b) => a.pos - b.pos)
        assert.equal(literals.length, imports.length)
        return imports.flatMap((written, index) => {
          const file = program.getResolvedModuleFromModuleSpecifier(literals[index], source)?.resolvedModule
          const theirs = file && path.resolve(file.resolvedFileName)
          const ours = resolveAsDocumented(resolver, compilerOptions, written, importer).path
          const request = `${JSON.stringify(compilerOptions)}, ${written.text} in ${importer}`
          return ours === theirs ? [] : `${request}: expected ${theirs}, got ${ours}`
        })
      })
    }))
  })
}
