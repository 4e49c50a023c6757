'use strict'

const assert = require('node:assert/strict')
const path = require('node:path')
const { test } = require('node:test')
const { Resolver } = require('../../lib/index.js')
const { assertNone, emptyFiles } = require('../support/answers.js')
const { askNode, resolverLike, testEachNode } = require('../support/authorities/node.js')
const { installedFiles } = require('../support/real-packages.js')
const { link, makeTree } = require('../support/tree.js')

function assertFormats(node, files) {
  const [resolver, expected] = [resolverLike(node), askNode(node, files)]
  assert.ok(expected.includes('module') && expected.includes('commonjs'))
  assertNone(files.flatMap((file, index) => {
    const ours = resolver.formatOf(file)
    return ours === expected[index] ? [] : `${file}: expected ${expected[index]}, got ${ours}`
  }))
}

testEachNode('the files of real packages', (node) => {
  assertFormats(node, installedFiles(/\.([cm]?js|json)$/).filter((_, index) => index % 3 === 0))
})

const SOURCES = [
  '', 'module.exports = 1', 'export {}', 'import "a"', 'import("a")', 'import.meta.url', 'await 1', 'await (1)',
  'for await (const a of []);', 'async function f() { await 1 }', 'const require = 1', 'let module', 'var exports',
  'class __dirname {}', '{ const require = 1 }', '// export {}', '"import a from \'a\'"', '`${1} export {}`',
  '/export {}/', '#!/usr/bin/env node\nexport {}', '\uFEFFexport {}', 'return', 'with (a) {}', 'a.import.meta',
  'require("a"); export {}', 'function f() { import.meta }', 'syntax error', 'export default <a />', 'f(await 1)',
]

testEachNode('extension, then "type", then syntax', (node) => {
  const files = { 'module/package.json': { type: 'module' }, 'commonjs/package.json': { type: 'commonjs' } }
  Object.assign(files, { 'none/package.json': {}, 'module/inner/package.json': { type: 'other' } })
  for (const folder of ['module', 'commonjs', 'none', 'module/inner', 'module/node_modules/loose']) {
    SOURCES.forEach((source, number) => (files[`${folder}/${number}.js`] = source))
    Object.assign(files, emptyFiles('a.mjs a.cjs bare .js', `${folder}/`), { [`${folder}/esm.cjs`]: 'export {}' })
  }
  files['commonjs/linked.js'] = link('../module/0.js')
  const root = makeTree(files)
  assertFormats(node, Object.keys(files).map((name) => path.join(root, name)))
})

testEachNode('TypeScript files, where Node strips types', (node) => {
  const files = { 'a.mjs': '', 'a.cjs': '', 'module/package.json': { type: 'module' } }
  const typed = {
    'a.mts': '', 'a.cts': '', 'a.ts': 'const a: number = 1', 'b.ts': 'export const a: number = 1', 'module/a.ts': '',
    'c.ts': 'import type { A } from "a"', 'd.ts': 'export type A = 1', 'e.ts': 'import { type A } from "a"',
  }
  const root = makeTree({ ...files, ...typed })
  const stripsTypes = parseInt(node.version) >= 22
  assertFormats(node, Object.keys({ ...files, ...(stripsTypes && typed) }).map((name) => path.join(root, name)))
})

test('other extensions, and files that do not exist', () => {
  const root = makeTree({ 'package.json': { type: 'module' } })
  const formats = { 'a.js': 'module', 'a.node': 'addon', 'a.wasm': 'wasm', 'a.css': undefined, 'a.tsx': undefined }
  for (const [name, format] of Object.entries(formats)) {
    assert.equal(new Resolver({ mode: 'node' }).formatOf(path.join(root, name)), format, name)
  }
})

testEachNode("without a kind, the importer's format decides", (node) => {
  const importers = { 'a.mjs': '', 'a.cjs': '', 'plain.js': '', 'detected.js': 'export {}', 'module/a.js': '' }
  const root = makeTree({
    ...importers,
    ...emptyFiles('import.js require.js', 'node_modules/dual/'),
    'module/package.json': { type: 'module' },
    'node_modules/dual/package.json': { exports: { import: './import.js', require: './require.js' } },
  })
  const files = Object.keys(importers).map((name) => path.join(root, name))
  assert.deepEqual(
    files.map((file) => path.basename(resolverLike(node).resolveSync('dual', file).path)),
    askNode(node, files).map((format) => (format === 'module' ? 'import.js' : 'require.js')),
  )
})
