// deno.json. Deno is too large to install for these tests. With RESOLVENT_DENO set to its binary, the table of the
// workspace is also held against Deno's own `import.meta.resolve`.
'use strict'

const assert = require('node:assert/strict')
const { execFileSync } = require('node:child_process')
const path = require('node:path')
const { test } = require('node:test')
const { fileURLToPath } = require('node:url')
const { Resolver } = require('../../lib/index.js')
const { answerOf, emptyFiles, words } = require('../support/answers.js')
const { makeTree, writeTree } = require('../support/tree.js')

const root = makeTree({
  'deno.json': {
    workspace: ['./p/*', '!./p/out', 'npm'],
    links: ['./linked'],
    imports: {
      both: './root.ts',
      std: 'jsr:@std/fs@^1',
      remote: 'npm:remote@4',
      '@w/shadowed': './root.ts',
      fitting: 'jsr:@w/a@^1',
      newer: 'jsr:@w/a@^2',
    },
    scopes: { './p/a/': { scoped: './root.ts', both: './gone.ts' } },
  },
  'p/a/deno.json': {
    name: '@w/a',
    version: '1.2.0',
    exports: { '.': './mod.ts', './sub': './own.ts' },
    imports: { both: './own.ts', own: './own.ts' },
    scopes: { './inner/': { own: './gone.ts' } },
  },
  'p/b/deno.jsonc': '// comment\n{ "name": "@w/shadowed", "exports": "./mod.ts", "importMap": "./maps/map.json", }',
  'p/b/maps/map.json': { imports: { own: '../own.ts' } },
  'p/out/deno.json': { name: '@w/out', exports: './mod.ts' },
  'npm/package.json': { name: 'from-npm', version: '1.0.0', main: 'main.js' },
  'linked/deno.json': { name: '@w/linked', version: '1.0.0', exports: './mod.ts' },
  ...emptyFiles('root.ts root.js p/a/mod.ts p/a/own.ts p/b/own.ts p/out/mod.ts npm/main.js linked/mod.ts'),
})
const inRoot = (name) => path.join(root, name)

/** For each importer, pairs of a specifier and its answer. `!` is any failure. */
const WORKSPACE = {
  'from.ts': `both root.ts  own !  scoped !  ./root.js root.js  path node:path
    std jsr:@std/fs@^1  std/x jsr:/@std/fs@^1/x  remote npm:remote@4  remote/x npm:remote@4/x
    @w/a p/a/mod.ts  @w/a/sub p/a/own.ts  @w/a/own.ts !  @w/shadowed root.ts  @w/out !  @w/linked linked/mod.ts
    fitting p/a/mod.ts  fitting/sub p/a/own.ts  newer jsr:@w/a@^2  jsr:@w/a@1/sub p/a/own.ts
    from-npm npm/main.js  npm:from-npm@1 npm/main.js`,
  'p/a/from.ts': 'both p/a/own.ts  own p/a/own.ts  scoped root.ts  std jsr:@std/fs@^1  @w/a p/a/mod.ts',
  'p/a/inner/from.ts': 'own p/a/own.ts',
  'p/b/from.ts': 'both root.ts  own !  scoped !  @w/a p/a/mod.ts',
  'p/b/maps/from.ts': 'own p/b/own.ts',
}

function tableOf(text) {
  const placed = ([specifier, answer]) => [specifier, /^!|:/.test(answer) ? answer : inRoot(answer)]
  return Object.fromEntries(text.split(/\s{2,}/).map(words).map(placed))
}

function answersOf(resolver, importer, specifiers) {
  const answer = (specifier) => answerOf(resolver.resolveSync(specifier, inRoot(importer))).replace(/^!.*/, '!')
  return Object.fromEntries(specifiers.map((specifier) => [specifier, answer(specifier)]))
}

for (const [importer, text] of Object.entries(WORKSPACE)) {
  const table = tableOf(text)
  test(`a workspace from ${importer}, whichever of its configs is named`, () => {
    for (const config of ['deno.json', 'p/a/deno.json', 'p/b/deno.jsonc']) {
      assert.deepEqual(answersOf(new Resolver({ importMap: inRoot(config) }), importer, Object.keys(table)), table)
    }
  })

  if (!process.env.RESOLVENT_DENO) continue
  test(`Deno agrees from ${importer}`, () => {
    writeTree(root, { [importer]: `for (const specifier of Deno.args) {
      try { console.log(import.meta.resolve(specifier)) } catch { console.log('!') }
    }` })
    const args = ['run', '--quiet', '--no-remote', '--cached-only', '--no-lock', importer, ...Object.keys(table)]
    const urls = words(execFileSync(process.env.RESOLVENT_DENO, args, { cwd: root, encoding: 'utf8' }))
    assert.deepEqual(urls.map((url) => (url.startsWith('file:') ? fileURLToPath(url) : url)), Object.values(table))
  })
}

test('a folder that the workspace leaves out stands alone', () => {
  const table = tableOf('both !  @w/a !  @w/out p/out/mod.ts')
  const resolver = new Resolver({ importMap: inRoot('p/out/deno.json') })
  assert.deepEqual(answersOf(resolver, 'p/out/from.ts', Object.keys(table)), table)
})

test('a new member is found once its folder is reported', () => {
  const resolver = new Resolver({ importMap: inRoot('deno.json') })
  assert.equal(resolver.resolveSync('@w/new', inRoot('from.ts')).type, 'error')
  writeTree(root, { 'p/new/deno.json': { name: '@w/new', exports: './mod.ts' }, 'p/new/mod.ts': '' })
  resolver.invalidate(inRoot('p/new'))
  assert.equal(resolver.resolveSync('@w/new', inRoot('from.ts')).path, inRoot('p/new/mod.ts'))
})

test('npm: leads to an installed package of a fitting version', () => {
  const installed = (folder, name, version) => ({
    [`solo/node_modules/${folder}/package.json`]: { name, version, exports: { '.': './i.js', './x': './x.js' } },
    ...emptyFiles('i.js x.js', `solo/node_modules/${folder}/`),
  })
  writeTree(root, {
    'solo/deno.json': { imports: { one: 'npm:one@^2', old: 'npm:one@1', alias: 'npm:@s/two@3', other: 'npm:one@9' } },
    'solo/deno.lock': { npm: { 'one@1.0.0': {}, 'one@1.4.0_peer@1.0.0': {}, 'one@2.1.0': {} } },
    ...installed('one', 'one', '2.1.0'),
    ...installed('alias', '@s/two', '3.0.0'),
    ...installed('.deno/one@1.4.0/node_modules/one', 'one', '1.4.0'),
  })
  const table = tableOf(`one solo/node_modules/one/i.js  one/x solo/node_modules/one/x.js  one/i.js !
    npm:one solo/node_modules/one/i.js  npm:/one@latest/x solo/node_modules/one/x.js  other npm:one@9
    alias solo/node_modules/alias/i.js  old solo/node_modules/.deno/one@1.4.0/node_modules/one/i.js`)
  const resolver = new Resolver({ importMap: inRoot('solo/deno.json') })
  assert.deepEqual(answersOf(resolver, 'solo/from.ts', Object.keys(table)), table)
  assert.equal(resolver.resolveSync('old', inRoot('solo/node_modules/one/i.js')).type, 'error')
})

test('a broken deno.json names the place and the cause', () => {
  for (const [config, reason] of [
    [{ importMap: './gone.json' }, /deno\.json:2:3: "importMap" names .*gone\.json, which does not exist/],
    [{ importMap: 'https://example.com/map.json' }, /nothing is downloaded/],
    [{ workspace: 'p' }, /deno\.json:2:3: "workspace" must be an array of paths/],
  ]) {
    const folder = makeTree({ 'deno.json': config })
    const resolver = new Resolver({ importMap: path.join(folder, 'deno.json') })
    const result = resolver.resolveSync('fs', path.join(folder, 'a.ts'))
    assert.equal(result.code, 'ERR_INVALID_IMPORT_MAP')
    assert.match(result.reason, reason)
  }
})
