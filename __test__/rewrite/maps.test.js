// Source maps after `rewrite`, read by Node's own decoder. Each piece of code must lead where it led before.
'use strict'

const assert = require('node:assert/strict')
const { SourceMap } = require('node:module')
const { test } = require('node:test')
const ts = require('ts6')
const { rewrite } = require('../../lib/index.js')
const { makeTree, writeTree } = require('../support/tree.js')
const { COMMONJS, ESM, leaf, listed, ok, read, tsc, tsconfig } = require('./support.js')

const FILES = {
  'src/é😀.ts': leaf('a'),
  'src/a/very/long/way/index.ts': leaf('b'),
  'src/main.ts': `export { id } from '@/é😀'
    export const all = ['😀', import('@/é😀'), import('@/a/very/long/way'), import('a-long-alias-for-it'), 1] as const
    export type Both = [typeof import('@/é😀'), typeof import('a-long-alias-for-it'), number]`,
}
const paths = { '@/*': ['./src/*'], 'a-long-alias-for-it': ['./src/é😀.ts'] }

function mapOf(root, file) {
  const [, inline] = /base64,(.*)\s*$/.exec(read(root, file)) ?? []
  return JSON.parse(inline ? Buffer.from(inline, 'base64').toString() : read(root, `${file}.map`))
}

/** For both ends of each node of the syntax tree: where it leads, and whether a mapping starts right there. */
function origins(root, file) {
  const map = new SourceMap(mapOf(root, file))
  const tree = ts.createSourceFile(file, read(root, file).replace(/^\ufeff/, ''), ts.ScriptTarget.Latest, true)
  const found = []
  const visit = (node) => {
    for (const offset of [node.getStart(), node.getEnd()]) {
      const { line, character } = tree.getLineAndCharacterOfPosition(offset)
      const { originalLine, originalColumn, generatedColumn } = map.findEntry(line, character)
      found.push([originalLine, originalColumn, generatedColumn === character])
    }
    node.forEachChild(visit)
  }
  tree.statements.forEach(visit)
  return found
}

const SETTINGS = {
  'maps in files': { ...ESM, sourceMap: true, declaration: true, declarationMap: true, inlineSources: true },
  'inline maps': { ...COMMONJS, inlineSourceMap: true },
  'a mark, CRLF and mapRoot': {
    ...ESM,
    sourceMap: true,
    emitBOM: true,
    newLine: 'crlf',
    mapRoot: 'https://example.com/',
  },
}

for (const [name, options] of Object.entries(SETTINGS)) {
  test(`stays true to the column: ${name}`, async () => {
    const root = makeTree({ ...FILES, 'tsconfig.json': tsconfig({ ...options, paths }) })
    ok(tsc(root))
    const files = options.declaration ? ['dist/main.js', 'dist/main.d.ts'] : ['dist/main.js']
    const before = files.map((file) => [origins(root, file), mapOf(root, file)])
    assert.deepEqual((await rewrite({ project: root })).problems, [])
    for (const [index, file] of files.entries()) {
      const [{ mappings, ...rest }, [oldOrigins, { mappings: oldMappings, ...oldRest }]] = [
        mapOf(root, file),
        before[index],
      ]
      assert.deepEqual(origins(root, file), oldOrigins, file)
      assert.notEqual(mappings, oldMappings)
      assert.deepEqual(rest, oldRest)
    }
  })
}

test('a file whose map is broken is left alone, and reported', async () => {
  const root = makeTree({ ...FILES, 'tsconfig.json': tsconfig({ ...ESM, sourceMap: true, paths }) })
  ok(tsc(root))
  writeTree(root, { 'dist/main.js.map': read(root, 'dist/main.js.map').slice(0, 50) })
  const before = read(root, 'dist/main.js')
  assert.deepEqual(listed(root, (await rewrite({ project: root })).problems), ['dist/main.js UnwrittenFile'])
  assert.equal(read(root, 'dist/main.js'), before)
})
