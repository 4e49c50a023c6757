// The format of a file outside any "type", against the verdict of the function that Node itself asks.
'use strict'

const assert = require('node:assert/strict')
const { spawnSync } = require('node:child_process')
const path = require('node:path')
const { test } = require('node:test')
const { Resolver } = require('../../lib/index.js')
const { nodeBinary } = require('../support/nodes.js')
const { makeTree } = require('../support/tree.js')

const JAVASCRIPT = [
  '', 'import "a"', 'export {}', 'import("a")', 'import.meta.url', 'x = { export: 1, import: 2 }', '// export {}',
  'await 1', 'await (1)', 'await\nx', 'f(await 1)', 'for await (const a of b) {}', 'await using a = b', '`${await a}`',
  'await /a/', 'function f() { await 1 }', 'function f() { import.meta }', 'class A { [await 1]() {} }',
  'const require = 1', 'let { a: module } = x', 'class exports {}', 'var require', '{ const require = 1 }',
  '#!/bin/x\nimport "a"', '\ufeffimport "a"', '\ufeff#!/bin/x\nimport "a"', 'return; export {}',
  // These parse neither way.
  'const __dirname = 1; return', 'export {}; @@', '@@; export {}', 'await 1; export {}; @@', 'a export', 'x = import y',
  'import a from "a"; <a/>', '<a/>; export default 1', 'import typeof A from "a"', 'function f() { export {} }',
  'with (a) {}; await 1', '010; await 1', '@d export class A {}', '// @flow\nimport a from "a"; let b: A',
]

const TYPESCRIPT = [
  'import type { A } from "a"', 'import { type A } from "a"', 'export type A = 1', 'export interface A {}',
  'export { type A }', 'export type * from "a"', 'export declare const a: 1', 'declare const require: any',
  'declare module "a" { export const a: 1 }', 'export namespace A { export type B = 1 }', 'export abstract class A {}',
  'export default interface A {}', 'const require: any = 1', 'let a: A; await a', 'type A = import("a").B',
]

const ASK_NODE = `
  const { containsModuleSyntax } = require('internal/test/binding').internalBinding('contextify')
  const strip = require('node:module').stripTypeScriptTypes
  const sources = JSON.parse(require('node:fs').readFileSync(0, 'utf8'))
  const verdict = ([name, text]) => containsModuleSyntax(name.endsWith('.ts') ? strip(text) : text, name)
  console.log(JSON.stringify(sources.map(verdict)))`

const node = nodeBinary(24)

test('finds module syntax where Node does', { skip: node.skip }, () => {
  const named = (texts, extension) => texts.map((text, index) => [`${index}.${extension}`, text])
  const sources = [...named(JAVASCRIPT, 'js'), ...named(TYPESCRIPT, 'ts')]
  const root = makeTree({ 'package.json': {}, ...Object.fromEntries(sources) })
  const { stdout } = spawnSync(node.path, ['--expose-internals', '-e', ASK_NODE], { input: JSON.stringify(sources) })
  const verdicts = JSON.parse(stdout)
  const resolver = new Resolver({ mode: 'node', nodeVersion: node.version })
  const isModule = (name) => resolver.formatOf(path.join(root, name)).startsWith('module')
  assert.deepEqual(sources.filter(([name], index) => isModule(name) !== verdicts[index]), [])
})

test('no nesting overflows the stack', () => {
  const nestings = [
    ['', '(', 'a', ')'], ['', '{', '', '}'], ['x=', '{a(){x=', 'a', '}}'], ['', '!', 'a', ''], ['', 'a=>', 'a', ''],
    ['', 'a**', 'a', ''], ['', 'new ', 'a', ''], ['', 'a:', 'a', ''], ['', 'if(a);else ', 'a', ''], ['', 'a.', 'a', ''],
    ['x=', 'class extends ', 'a', '{}'], ['type a=', '[', 'a', ']'], ['type a=', 'A<', 'a', '>'],
    ['type a=', 'infer A extends ', 'a', ''], ['type a=', 'asserts A is ', 'a', ''],
  ]
  const sources = nestings.map(([start, open, core, close]) => {
    return `export {};${start}${open.repeat(10_000)}${core}${close.repeat(10_000)}`
  })
  const resolver = new Resolver({ mode: 'node', nodeVersion: '24.0.0', maxAge: 0 })
  const formatOf = (source) => resolver.formatOf(path.join(makeTree({ 'package.json': {}, 'a.ts': source }), 'a.ts'))
  for (const source of sources) {
    assert.equal(formatOf(source), 'module-typescript', source.slice(0, 40))
    // The `await` has the text parsed a second time, and its scopes analysed.
    assert.match(formatOf(`await 1;${source}`), /-typescript$/)
  }
  const refusal = { code: 'ERR_NESTING_TOO_DEEP', message: /a\.ts cannot be read/ }
  assert.throws(() => formatOf('['.repeat(5_000_000)), refusal)
})
