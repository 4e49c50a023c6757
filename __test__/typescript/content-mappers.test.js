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
  // The mapper ends at once. tsc reports that, but has resolved the imports by then.
  'node_modules/mapper/package.json': {
    name: 'mapper',
    typescript: { contentMapper: { exec: [process.execPath, '-v'] } },
  },
  'node_modules/pkg/package.json': { main: 'a.sql' },
  'node_modules/exported/package.json': { exports: { '.': './a.sql', './*': './*' } },
  'from.ts': SPECIFIERS.map((specifier) => `import '${specifier}'`).join('\n'),
  ...emptyFiles(`a.sql a.ios.sql declared.d.sql.ts both.sql both.d.sql.ts script.sql script.sql.ts a.css a.lost a.odd
    b.ios.x.y b.x.ios.y b.x.y c.d.x.y.ts c.x.d.y.ts folder.sql/index.ts dir/index.sql
    node_modules/pkg/a.sql node_modules/exported/a.sql`),
})
const requests = requestsIn(root, { importers: ['from.ts'], specifiers: SPECIFIERS, kinds: [undefined] })

for (const name of Object.keys(CONFIGS)) {
  test(`the config "${name}"`, () => {
    const tsconfig = path.join(root, `${name}.json`)
    const tsc = path.join(require.resolve('ts7/package.json'), '../bin/tsc')
    const args = [tsc, '-p', tsconfig, '--runExternalCode', '--traceResolution', '--listFilesOnly']
    const { stdout } = spawnSync(process.execPath, args, { encoding: 'utf8' })
    const lines = stdout.matchAll(/Module name '(.+?)' was (?:successfully resolved to '(.+?)'|not resolved)/g)
    const answers = new Map([...lines].map(([, specifier, file]) => [specifier, file ? path.resolve(file) : '!']))
    assert.equal(answers.size, SPECIFIERS.length, stdout)
    const resolver = new Resolver({ mode: 'typescript', typescriptVersion: '7.1', tsconfig })
    const expected = SPECIFIERS.map((specifier) => answers.get(specifier))
    assertAgrees(resolver, requests, expected)
  })
}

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
