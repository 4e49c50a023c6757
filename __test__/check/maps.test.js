// The import maps that a check finds by itself.
'use strict'

const assert = require('node:assert/strict')
const path = require('node:path')
const { test } = require('node:test')
const { check } = require('../../lib/index.js')
const { makeTree } = require('../support/tree.js')

const importing = (...specifiers) => specifiers.map((specifier) => `import '${specifier}'\n`).join('')
const importMap = (imports) => `<script type="importmap">${JSON.stringify({ imports })}</script>`

async function reported(files) {
  const { problems } = await check(makeTree(files))
  return problems.map(({ file, specifier }) => `${path.basename(file)} ${specifier}`)
}

test("a page's import map holds for its inline scripts and for all that it loads, and for nothing else", async () => {
  const names = ['lit', 'app/b.js', 'app/gone.js', 'stale', 'unmapped', '/js/b.js']
  assert.deepEqual(await reported({
    'package.json': {},
    'index.html': `${importMap({ 'lit': 'https://example.com/lit.js', 'app/': '/js/', 'stale': './gone.js' })}
      ${importMap({ lit: './gone.js', later: './js/b.js' })}
      <script type="module">${importing('lit', 'later', 'unmapped')}</script>
      <script type="module" src="js/a.js"></script>`,
    'other.html': `<script type="module">${importing('lit')}</script>`,
    'js/a.js': importing(...names),
    'js/b.js': importing('lit'),
    'js/unloaded.js': importing('lit'),
    'node_modules/stale/index.js': '',
  }), ['index.html unmapped', 'a.js app/gone.js', 'a.js stale', 'a.js unmapped', 'unloaded.js lit', 'other.html lit'])
})

test('a broken import map is named', async () => {
  const page = `<script type="importmap">{ imports: {} }</script><script type="module">${importing('a')}</script>`
  const { problems: [{ message }] } = await check(makeTree({ 'index.html': page }))
  assert.match(message, /import map of .*index\.html/)
})

test("deno.json gives its imports, its workspace and Deno's condition", async () => {
  const names = ['@std/path', 'chalk', '@/b.ts', '@/gone.ts', '@app/ui', 'for-deno', 'npm:zod@4', 'unmapped']
  const files = {
    'deno.jsonc': {
      workspace: ['ui'],
      imports: { '@std/path': 'jsr:@std/path@1', 'chalk': 'npm:chalk@5', '@/': './src/' },
    },
    'ui/deno.json': { name: '@app/ui', exports: './mod.ts', imports: { own: './mod.ts' } },
    'ui/mod.ts': importing('own', '@std/path'),
    'src/a.ts': names.map((name, index) => `export * as a${index} from '${name}'\n`).join(''),
    'src/b.ts': importing('own'),
    'node_modules/for-deno/package.json': { exports: { deno: './a.js' } },
    'node_modules/for-deno/a.js': '',
  }
  const expected = ['a.ts @/gone.ts', 'a.ts unmapped', 'b.ts own']
  assert.deepEqual(await reported(files), expected)
  assert.deepEqual(await reported({ ...files, 'tsconfig.json': {} }), expected)
})
