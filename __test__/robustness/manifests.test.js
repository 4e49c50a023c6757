// package.json as people save it. Each mode does what its authority does, or says where the file is wrong.
'use strict'

const assert = require('node:assert/strict')
const fs = require('node:fs')
const path = require('node:path')
const { test } = require('node:test')
const { Resolver } = require('../../lib/index.js')
const { nodeBinaries } = require('../support/nodes.js')
const { makeTree } = require('../support/tree.js')
const { inChild } = require('./child.js')

const withMain = (fields) => `{\n  "main": "a.js",\n  ${fields}\n}\n`
const WRONG_TYPES = ['1', 'true', 'false', 'null', '[]', '{}', '["b.js"]']

const MANIFESTS = {
  plain: withMain('"version": "1.0.0"'),
  bom: `\ufeff${withMain('"version": "1.0.0"')}`,
  crlf: withMain('"exports": {\n".": "./b.js"\n}').replaceAll('\n', '\r\n'),
  'utf-16': Buffer.from(`\ufeff${withMain('"version": "1.0.0"')}`, 'utf16le'),
  'latin-1': Buffer.from(withMain('"description": "café"'), 'latin1'),
  'lone-surrogate': withMain('"description": "\\ud83d"'),
  'lone-surrogate-in-key': withMain('"\\ud83d": 1'),
  'lone-surrogate-in-exports': withMain('"exports": { "\\ud83d": "./a.js", "default": "./b.js" }'),
  'surrogate-pair': withMain('"description": "\\ud83d\\ude00 \\\\ud83d"'),
  'huge-number': withMain('"size": 1e999'),
  'escaped-value': '{ "main": "\\u0061.js" }',
  'main-twice': withMain('"main": "b.js"'),
  'exports-twice': withMain('"exports": "./index.js", "exports": "./b.js"'),
  'subpath-twice': withMain('"exports": { ".": "./index.js", ".": "./b.js" }'),
  'condition-twice': withMain('"exports": { "default": "./index.js", "node": "./a.js", "default": "./b.js" }'),
  comment: withMain('// why\n"version": "1.0.0"'),
  'trailing-comma': withMain('"version": "1.0.0",'),
  'single-quotes': withMain("'version': '1.0.0'"),
  'cut-short': withMain('"version": "1.0.0"').slice(0, -4),
  'merge-conflict': withMain('<<<<<<< HEAD\n"version": "1.0.0"'),
  empty: '',
  array: '[]',
  string: '"a.js"',
}
for (const field of ['name', 'type', 'main', 'exports', 'imports', 'types', 'typesVersions', 'browser', 'version']) {
  WRONG_TYPES.forEach((value, index) => {
    MANIFESTS[`${field}-${index}`] = field === 'main' ? `{ "main": ${value} }` : withMain(`"${field}": ${value}`)
  })
}

const NAMES = Object.keys(MANIFESTS)
const packageFiles = (name) =>
  ['package.json', 'index.js', 'a.js', 'b.js'].map((file, index) => [
    `node_modules/${name}/${file}`,
    index ? '' : MANIFESTS[name],
  ])
const root = makeTree(Object.fromEntries(NAMES.flatMap(packageFiles)))
const importer = path.join(root, 'main.ts')

/** `expected` has a path for each name, or nothing where the authority fails. */
function assertAgreement(options, kind, expected) {
  const resolver = new Resolver(options)
  const differences = NAMES.flatMap((name, index) => {
    const result = resolver.resolveSync(name, importer, kind)
    if (result.code === 'ERR_INVALID_PACKAGE_CONFIG') {
      assert.ok(result.message.includes(path.join(root, 'node_modules', name, 'package.json')), result.message)
    }
    return result.path === (expected[index] || undefined)
      ? []
      : [{ name, text: String(MANIFESTS[name]), result, expected: expected[index] }]
  })
  assert.deepEqual(differences, [])
}

for (const { name, path: node, version, skip } of nodeBinaries()) {
  test(`as ${name} reads it`, { skip }, () => {
    fs.writeFileSync(path.join(root, 'ask.mjs'), 'export default (name) => import.meta.resolve(name)')
    const ask = async ({ root, names }) => {
      const { fileURLToPath, pathToFileURL } = require('node:url')
      const byImport = (await import(pathToFileURL(`${root}/ask.mjs`))).default
      const attempt = (resolve) => (name) => {
        try {
          return resolve(name)
        } catch {
          return undefined
        }
      }
      return {
        require: names.map(attempt(require('node:module').createRequire(`${root}/`).resolve)),
        import: names.map(attempt((name) => fileURLToPath(byImport(name)))),
      }
    }
    const expected = inChild(ask, { root, names: NAMES }, { node })
    for (const kind of ['require', 'import'])
      assertAgreement({ mode: 'node', nodeVersion: version }, kind, expected[kind])
  })
}

for (const compiler of ['ts5', 'ts6']) {
  test(`as ${compiler} reads it`, () => {
    const ts = require(compiler)
    const compilerOptions = { module: 'esnext', moduleResolution: 'bundler' }
    const { options } = ts.convertCompilerOptionsFromJson(compilerOptions, root)
    const found = NAMES.map(
      (name) => ts.resolveModuleName(name, importer, options, ts.sys).resolvedModule?.resolvedFileName,
    )
    assertAgreement(
      { mode: 'typescript', typescriptVersion: ts.version, compilerOptions },
      'import',
      found.map((file) => file && path.normalize(file)),
    )
  })
}

test('as webpack reads it', () => {
  const resolve = require('enhanced-resolve').create.sync({
    conditionNames: ['node', 'import'],
    mainFields: ['main', 'module'],
  })
  const attempt = (name) => {
    try {
      return resolve(root, name)
    } catch {
      return undefined
    }
  }
  // enhanced-resolve alone trips over a byte-order mark.
  const expected = NAMES.map((name) => (name === 'bom' ? path.join(root, 'node_modules/bom/a.js') : attempt(name)))
  assertAgreement({}, 'import', expected)
})

test('an error names the file, the line and the cause', () => {
  const resolver = new Resolver({ mode: 'node', nodeVersion: '24' })
  for (const [name, pattern] of [
    ['trailing-comma', /package\.json:4:1 .*trailing comma/],
    ['merge-conflict', /package\.json:3:3 .*key must be a string/],
    ['latin-1', /package\.json:3:22 .*not UTF-8/],
    ['utf-16', /package\.json:1:1 .*UTF-16/],
    ['name-0', /package\.json:3:11 .*"name" is not a string/],
  ]) {
    assert.match(resolver.resolveSync(name, importer, 'require').message, pattern)
  }
})
