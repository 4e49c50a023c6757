// `contentMappers`, against the trace of tsc 7.1 under --runExternalCode.
'use strict'

const assert = require('node:assert/strict')
const { spawnSync } = require('node:child_process')
const path = require('node:path')
const { test } = require('node:test')
const { Resolver } = require('../../lib/index.js')
const { assertAgrees, emptyFiles, requestsIn, words } = require('../support/answers.js')
const { makeTree } = require('../support/tree.js')

const SPECIFIERS = words(`./a.sql ./a ./a.SQL ./declared.sql ./both.sql ./script.sql ./gone.sql ./a.css ./a.lost ./a.odd
  ./b.x.y ./c.x.y ./folder.sql ./dir @/a.sql @exact pkg pkg/a.sql exported exported/a.sql #a`)
const paths = { '@/*': ['./*'], '@exact': ['./a.sql'] }
const CONFIGS = {
  bundler: { compilerOptions: { module: 'preserve', paths } },
  nodenext: { compilerOptions: { module: 'nodenext', paths } },
  suffixes: { compilerOptions: { module: 'preserve', moduleSuffixes: ['.ios', ''] } },
  replaced: { contentMappers: [{ package: 'mapper', extensions: ['.css'] }] },
  emptied: { contentMappers: [] },
}

/** Runs as the mapper's process, and hands each file to tsc unchanged. It speaks JSON-RPC, framed as in LSP. */
function mapper() {
  let pending = ''
  process.stdin.setEncoding('latin1').on('data', (chunk) => {
    pending += chunk
    for (let header; (header = /^Content-Length: (\d+)\r\n\r\n/.exec(pending));) {
      const end = header[0].length + Number(header[1])
      if (pending.length < end) return
      const { id, method, params } = JSON.parse(pending.slice(header[0].length, end))
      pending = pending.slice(end)
      const results = {
        initialize: { positionEncoding: 'utf-16', diagnosticSource: 'mapper' },
        transform: { text: params?.content, extension: '.ts', mappings: [] },
      }
      const reply = JSON.stringify({ jsonrpc: '2.0', id, result: results[method] ?? {} })
      process.stdout.write(`Content-Length: ${reply.length}\r\n\r\n${reply}`)
    }
  })
}

const root = makeTree({
  'package.json': { type: 'module', imports: { '#a': './a.sql' } },
  'base.json': {
    files: ['from.ts'],
    compilerOptions: { noEmit: true, noLib: true, types: [] },
    contentMappers: [
      { package: 'mapper', extensions: ['.sql', '.x.y'] },
      { package: 'absent', extensions: ['.lost'] },
      { package: 'pkg', extensions: ['.odd'] },
    ],
  },
  ...Object.fromEntries(Object.entries(CONFIGS).map(([name, own]) => [`${name}.json`, { extends: './base', ...own }])),
  'node_modules/mapper/mapper.js': `(${mapper})()`,
  'node_modules/mapper/package.json': {
    name: 'mapper',
    typescript: { contentMapper: { exec: [process.execPath, 'mapper.js'] } },
  },
  'node_modules/pkg/package.json': { main: 'a.sql' },
  'node_modules/exported/package.json': { exports: { '.': './a.sql', './*': './*' } },
  'node_modules/dual/package.json': { exports: { import: './esm.js', require: './cjs.js' } },
  ...emptyFiles('esm.d.ts cjs.d.ts', 'node_modules/dual/'),
  'importer.sql': "import 'dual'",
  'mapped.json': { extends: './base', files: ['importer.sql'], compilerOptions: { module: 'nodenext' } },
  'from.ts': SPECIFIERS.map((specifier) => `import '${specifier}'`).join('\n'),
  ...emptyFiles(`a.sql a.ios.sql declared.d.sql.ts both.sql both.d.sql.ts script.sql script.sql.ts a.css a.lost a.odd
    b.ios.x.y b.x.ios.y b.x.y c.d.x.y.ts c.x.d.y.ts folder.sql/index.ts dir/index.sql
    node_modules/pkg/a.sql node_modules/exported/a.sql`),
})

function assertLikeTsc(config, importer, specifiers) {
  const tsconfig = path.join(root, config)
  const tsc = path.join(require.resolve('ts7/package.json'), '../bin/tsc')
  const args = [tsc, '-p', tsconfig, '--runExternalCode', '--traceResolution', '--listFilesOnly']
  const { stdout } = spawnSync(process.execPath, args, { encoding: 'utf8' })
  const lines = stdout.matchAll(/Module name '(.+?)' was (?:successfully resolved to '(.+?)'|not resolved)/g)
  const answers = new Map([...lines].map(([, specifier, file]) => [specifier, file ? path.resolve(file) : '!']))
  assert.equal(answers.size, specifiers.length, stdout)
  const resolver = new Resolver({ mode: 'typescript', typescriptVersion: '7.1', tsconfig })
  const requests = requestsIn(root, { importers: [importer], specifiers, kinds: [undefined] })
  assertAgrees(resolver, requests, specifiers.map((specifier) => answers.get(specifier)))
}

for (const name of Object.keys(CONFIGS)) {
  test(`the config "${name}"`, () => assertLikeTsc(`${name}.json`, 'from.ts', SPECIFIERS))
}

test("a mapped file imports by its package's type", () => assertLikeTsc('mapped.json', 'importer.sql', ['dual']))

test('an older TypeScript has no mappers', () => {
  const tsconfig = path.join(root, 'base.json')
  const resolver = new Resolver({ mode: 'typescript', typescriptVersion: '7.0', tsconfig })
  assert.equal(resolver.resolveSync('./a.sql', path.join(root, 'from.ts')).type, 'error')
})

test('a malformed entry is a warning', () => {
  const folder = makeTree({ 'tsconfig.json': { contentMappers: [{ package: 'a', extensions: ['sql'] }, {}] } })
  const { warnings } = new Resolver().tsconfigOf(path.join(folder, 'a.ts'))
  const gists = warnings.map(({ line, message }) => [line, /dot|"package"/.exec(message)[0]])
  assert.deepEqual(gists, [[2, 'dot'], [2, '"package"']])
})
