// Projects that the real tsc compiles and the real Node runs.
'use strict'

const assert = require('node:assert/strict')
const { spawnSync } = require('node:child_process')
const fs = require('node:fs')
const path = require('node:path')

const BIN = path.join(__dirname, '../../lib/cli/bin.js')
const ESM = { module: 'esnext', moduleResolution: 'bundler' }
const COMMONJS = { module: 'commonjs', moduleResolution: 'bundler' }
const NODENEXT = { module: 'nodenext', moduleResolution: 'nodenext' }

function tsconfig(options, rest) {
  const common = { target: 'es2022', lib: ['es5', 'es2015.promise'], types: [], rootDir: 'src', outDir: 'dist' }
  return { compilerOptions: { ...common, paths: { '@/*': ['./src/*'] }, ...options }, include: ['src'], ...rest }
}

const node = (root, ...args) => spawnSync(process.execPath, args, { cwd: root, encoding: 'utf8' })
const resolvent = (root, ...args) => node(root, BIN, ...args)

/** The standard output of a process that must succeed. */
function ok({ status, stdout, stderr }) {
  assert.equal(status, 0, stdout + stderr)
  return stdout
}

const compilerNamed =
  (name) =>
    (root, ...args) =>
      node(root, path.join(__dirname, '../node_modules', name, 'bin/tsc'), ...args)
const tsc = compilerNamed('ts7')
const tsc5 = compilerNamed('ts5')

/** What a built module exports as `seen`. */
function seenBy(root, file) {
  const script = `import(${JSON.stringify(`./${file}`)}).then(({ seen }) => console.log(JSON.stringify(seen)))`
  return JSON.parse(ok(node(root, '-e', script)))
}

const read = (root, file) => fs.readFileSync(path.join(root, file), 'utf8')
const relative = (root, file) => path.relative(root, file).replaceAll(path.sep, '/')

/** The bytes of each file below a folder, by relative path. */
function snapshot(folder) {
  const names = fs.readdirSync(folder, { recursive: true }).sort()
  const files = names.map((name) => path.join(folder, name)).filter((file) => fs.statSync(file).isFile())
  return Object.fromEntries(files.map((file) => [relative(folder, file), fs.readFileSync(file, 'latin1')]))
}

const listed = (root, problems) =>
  problems.map(({ file, code, specifier }) => `${relative(root, file)} ${code} ${specifier}`.trim())
const leaf = (id) => `export const id = ${JSON.stringify(id)}\n`

/** A module that exports, as `seen`, the `id` of each that it imports. */
function importing(...specifiers) {
  const imports = specifiers.map(
    (specifier, index) => `import { id as id${index} } from ${JSON.stringify(specifier)}\n`,
  )
  return `${imports.join('')}export const seen = [${specifiers.map((_, index) => `id${index}`).join(', ')}] as const\n`
}

/** Enough of an installed package for both tsc and Node. */
const installed = (file, id) => ({
  [`node_modules/${file}.js`]: `exports.id = ${JSON.stringify(id)}`,
  [`node_modules/${file}.d.ts`]: `export const id: ${JSON.stringify(id)}`,
})

module.exports = {
  BIN,
  COMMONJS,
  ESM,
  NODENEXT,
  importing,
  installed,
  leaf,
  listed,
  node,
  ok,
  read,
  relative,
  resolvent,
  seenBy,
  snapshot,
  tsc,
  tsc5,
  tsconfig,
}
