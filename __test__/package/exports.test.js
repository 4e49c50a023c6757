// Whatever is exported is a promise, so the declarations and the code must list the same things.
'use strict'

const assert = require('node:assert/strict')
const fs = require('node:fs')
const { createRequire } = require('node:module')
const path = require('node:path')
const { describe, test } = require('node:test')
const { pathToFileURL } = require('node:url')
const ts = require('ts6')
const manifest = require('../../package.json')
const { run } = require('../../scripts/run.js')
const { unpackInto } = require('../support/tarball.js')
const { makeTree, writeTree } = require('../support/tree.js')

const project = makeTree()
const installed = unpackInto(project)
const requireInProject = createRequire(path.join(project, 'index.js'))

const targetsOf = (value) => (typeof value === 'string' ? [value] : Object.values(value ?? {}).flatMap(targetsOf))
const typedEntries = Object.entries(manifest.exports)
  .filter(([, target]) => target.types)
  .map(([subpath, { types }]) => ({ specifier: `resolvent${subpath.slice(1)}`, types: path.join(installed, types) }))

const program = ts.createProgram(typedEntries.map(({ types }) => types), {
  module: ts.ModuleKind.NodeNext,
  strict: true,
  typeRoots: [path.join(__dirname, '../node_modules/@types')],
  types: ['node'],
})
const checker = program.getTypeChecker()

/** The type of what `require` returns, according to a declaration file. */
function declaredModule(file) {
  const symbol = checker.getSymbolAtLocation(program.getSourceFile(file))
  return checker.getTypeOfSymbol(checker.resolveExternalModuleSymbol(symbol))
}

const propertyNames = (type) => type.getProperties().map(({ name }) => name).sort()

test('every file that package.json names is in the tarball', () => {
  const named = targetsOf([manifest.exports, manifest.main, manifest.types, manifest.bin])
  assert.deepEqual(named.filter((file) => !fs.existsSync(path.join(installed, file))), [])
})

test('the internals cannot be imported', () => {
  assert.throws(() => requireInProject('resolvent/lib/addon.js'), { code: 'ERR_PACKAGE_PATH_NOT_EXPORTED' })
})

for (const { specifier, types } of typedEntries) {
  describe(specifier, () => {
    const declared = propertyNames(declaredModule(types))

    test('exports exactly what it declares', () => {
      assert.deepEqual(Object.keys(requireInProject(specifier)).sort(), declared)
    })

    test('offers all of it to named imports', async () => {
      const namespace = await import(pathToFileURL(requireInProject.resolve(specifier)))
      assert.deepEqual(declared.filter((name) => !(name in namespace)), [])
    })
  })
}

test('a Resolver has exactly the declared members', () => {
  const { Resolver } = requireInProject('resolvent')
  const declaredClass = declaredModule(path.join(installed, manifest.types)).getProperty('Resolver')
  const members = [...Object.getOwnPropertyNames(Resolver.prototype), ...Object.getOwnPropertyNames(new Resolver())]
  assert.deepEqual(
    members.filter((name) => name !== 'constructor').sort(),
    propertyNames(checker.getDeclaredTypeOfSymbol(declaredClass)),
  )
})

for (const compiler of ['ts5', 'ts6', 'ts7']) {
  test(`${compiler} accepts the declarations of every entry, from CommonJS and from ESM`, () => {
    const source = `
      ${typedEntries.map(({ specifier }, index) => `import * as entry${index} from '${specifier}'`).join('\n')}
      import { Resolver } from 'resolvent'
      const result = new Resolver({ mode: 'node' }).resolveSync('a', 'b.js')
      export const found: string = result.type === 'file' ? result.path : ''
      // @ts-expect-error Not a mode.
      new Resolver({ mode: 'deno' })`
    const compilerOptions = { module: 'nodenext', strict: true, noEmit: true, skipDefaultLibCheck: true, types: [] }
    writeTree(project, { 'use.cts': source, 'use.mts': source, 'tsconfig.json': { compilerOptions } })
    const tsc = path.join(__dirname, '../node_modules', compiler, 'bin/tsc')
    assert.equal(run(process.execPath, [tsc, '--project', project], { stdio: 'pipe' }), '')
  })
}
