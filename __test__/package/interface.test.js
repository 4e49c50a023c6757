// Holds the packed product to interface.js. It fails when a name is lost, and when one appears that nobody listed.
'use strict'

const assert = require('node:assert/strict')
const { spawnSync } = require('node:child_process')
const fs = require('node:fs')
const { createRequire } = require('node:module')
const path = require('node:path')
const { test } = require('node:test')
const ts = require('ts6')
const { unpackInto } = require('../support/tarball.js')
const { makeTree } = require('../support/tree.js')
const { PARTS, promised } = require('./interface.js')

const root = makeTree({
  'package.json': { name: 'app', version: '1.0.0', type: 'module' },
  'tsconfig.json': { compilerOptions: { module: 'preserve', paths: { '@/*': ['./src/*'] } } },
  'src/a.ts': 'export {}',
  'src/button.ts': 'export {}',
  'broken/main.ts': "import '@/a'\nimport '../src/buton'",
  'node_modules/pkg/package.json': { name: 'pkg', version: '1.0.0', type: 'module', main: 'a.js' },
  'node_modules/pkg/a.js': 'export {}',
  'node_modules/pkg/a.d.ts': "export * from './gone.js'",
})
const installed = unpackInto(root)
const load = createRequire(path.join(root, 'index.js'))
const manifest = load('resolvent/package.json')
const { Resolver, check } = load('resolvent')
const importer = path.join(root, 'src/a.ts')

const bin = path.join(installed, manifest.bin.resolvent)
const run = (args) => spawnSync(process.execPath, [bin, ...args.split(' ')], { cwd: root, encoding: 'utf8' })
const captures = (text, pattern) => Array.from(text.matchAll(pattern), (match) => match[1])
const repositoryFile = (name) => fs.readFileSync(path.join(__dirname, '../..', name), 'utf8')

const declarations = ['index.d.ts', 'eslint.d.ts'].map((name) => path.join(installed, name))
const program = ts.createProgram(declarations, { module: ts.ModuleKind.NodeNext, strict: true, types: [] })
const checker = program.getTypeChecker()
const declared = declarations.map((file) =>
  checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file))))
const typeNamed = (name) => checker.getDeclaredTypeOfSymbol(declared.flat().find((symbol) => symbol.name === name))
const propertiesOf = (name) => typeNamed(name).getProperties().map((property) => property.name)
const besidesOptions = (name) => propertiesOf(name).filter((option) => !propertiesOf('Options').includes(option))
const literalsOf = (name) => typeNamed(name).types.map((literal) => literal.value)

/** Symbols and properties that are not enumerable count too, since a program can reach them. */
function ownNames(value) {
  const builtIn = typeof value === 'function' ? ['length', 'name', 'prototype'] : ['constructor']
  return Reflect.ownKeys(value).map(String).filter((name) => !builtIn.includes(name))
}

function keysWithin(value) {
  if (typeof value !== 'object' || value === null) return []
  return [...Array.isArray(value) ? [] : Object.keys(value), ...Object.values(value).flatMap(keysWithin)]
}

const keysOfJson = (...commands) => commands.flatMap((args) => keysWithin(JSON.parse(run(`${args} --json`).stdout)))

/** Each gives the names that the product really has. */
const FOUND = {
  'entry points': () => Object.keys(manifest.exports),
  'members of Resolver': () => [...ownNames(Resolver.prototype), ...ownNames(new Resolver())],
  'static members of Resolver': () => ownNames(Resolver),
  types: () => declared[0].filter(({ flags }) => !(flags & ts.SymbolFlags.Value)).map(({ name }) => name),
  options: () => propertiesOf('Options'),
  'options of check': () => besidesOptions('CheckOptions'),
  'options of resolvent/eslint': () => besidesOptions('EslintOptions'),
  // Other tests provoke each of these. Here it is the list that counts.
  'codes of failures': () => captures(repositoryFile('src/failure.rs'), /=> "((?:ERR|MODULE)_\w+)"/g),
  'codes of import problems': () => literalsOf('ImportProblemCode'),
  'codes of package problems': () => literalsOf('PackageProblemCode'),
  'kinds of steps and codes of hints': () =>
    captures(repositoryFile('docs/explain.md'), /^\| (`.+?`) \|/gm).flatMap((cell) => captures(cell, /`(.+?)`/g)),
  commands: () => captures(run('--help').stdout, /^ {2}([a-z][a-z-]+) /gm),
  'JSON of resolve': () => keysOfJson('resolve ./src/a?raw', 'resolve fs', 'resolve data:,', 'resolve gone'),
  'JSON of why': () => keysOfJson('why @/a --trace', 'why fs'),
  'JSON of check': () => keysOfJson('check broken'),
  'JSON of check-package': () => keysOfJson('check-package pkg'),
  'keys of tsconfigOf': () => Object.keys(new Resolver().tsconfigOf(importer)),
  'keys of packageOf': () => Object.keys(new Resolver().packageOf(importer)),
}

function found(part) {
  const [, sort, subject] = /^(exports|flags) of (.+)/.exec(part) ?? []
  if (sort === 'exports') return ownNames(load(subject))
  if (sort !== 'flags') return FOUND[part]()
  return captures(run(`${subject} --help`).stdout, /^ {2}((?:-\w, )?--[\w-]+)/gm).flatMap((flag) => flag.split(', '))
}

for (const part of PARTS) {
  test(`the ${part} are the promised ones`, () => {
    assert.deepEqual([...new Set(found(part))].sort(), promised(part))
  })
}

test('each entry point and each command has its list of names', () => {
  const entries = promised('entry points').filter((entry) => !entry.endsWith('.json'))
  const wanted = [
    ...entries.map((entry) => `exports of resolvent${entry.slice(1)}`),
    ...promised('commands').map((command) => `flags of ${command}`),
  ]
  assert.deepEqual(wanted.filter((part) => !PARTS.includes(part)), [])
})

test('a resolver knows each promised option', () => {
  for (const name of promised('options')) {
    assert.throws(() => new Resolver({ [name]: () => {} }), { message: new RegExp(`the option '${name}' must be`) })
  }
})

test('what is thrown has the promised codes', async () => {
  assert.throws(() => new Resolver().resolveSync(1, importer), { name: 'TypeError', code: 'ERR_INVALID_ARG_TYPE' })
  assert.throws(() => new Resolver({ mode: 'other' }), { name: 'TypeError', code: 'ERR_INVALID_ARG_VALUE' })
  await assert.rejects(check(path.join(root, 'gone')), { code: 'ERR_CANNOT_CHECK' })
})

test('each command exits 0 when all is well, 1 for problems and 2 for misuse', () => {
  const triples = [
    ['resolve @/a', 'resolve gone', 'resolve'],
    ['why fs', 'why gone', 'why'],
    ['check src', 'check broken', 'check gone'],
    ['check-package resolvent', 'check-package pkg', 'check-package gone'],
  ]
  for (const triple of triples) assert.deepEqual(triple.map((args) => run(args).status), [0, 1, 2], triple[0])
})
