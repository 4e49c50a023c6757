// Asks for hints, and has the real Node and tsc confirm what they say.
'use strict'

const assert = require('node:assert/strict')
const { spawnSync } = require('node:child_process')
const fs = require('node:fs')
const path = require('node:path')
const { pathToFileURL } = require('node:url')
const ts = require('ts5')
const { Resolver } = require('../../lib/index.js')
const { makeTree } = require('../support/tree.js')

/** Whether Node resolves it. Whatever goes wrong later, while the file is loaded, does not count. */
function nodeResolves(specifier, importer, kind, flags = []) {
  const byRequire = '(await import("module")).createRequire(process.argv[2]).resolve(process.argv[1])'
  const byImport = `const url = new URL(import.meta.resolve(process.argv[1], process.argv[2]))
    if (url.protocol === 'file:' && !(await import('fs')).statSync(url).isFile()) process.exit(1)`
  const [script, from] = kind === 'require' ? [byRequire, importer] : [byImport, pathToFileURL(importer).href]
  const args = [
    ...flags, '--experimental-import-meta-resolve', '--input-type=module', '-e', script, '--', specifier, from,
  ]
  return spawnSync(process.execPath, args).status === 0
}

/** The file that tsc finds under the config, with `changes` laid over it. */
function tscFinds(specifier, importer, kind, config, changes = {}) {
  const json = fs.existsSync(config) ? ts.readConfigFile(config, ts.sys.readFile).config : {}
  json.compilerOptions = { ...json.compilerOptions, ...changes }
  const { options } = ts.parseJsonConfigFileContent(json, ts.sys, path.dirname(config))
  const isModern = ts.getEmitModuleResolutionKind(options) > ts.ModuleResolutionKind.Node10
  const mode = isModern ? (kind === 'import' ? ts.ModuleKind.ESNext : ts.ModuleKind.CommonJS) : undefined
  return ts.resolveModuleName(
    specifier, importer, options, ts.sys, undefined, undefined, mode,
  ).resolvedModule?.resolvedFileName
}

/** A tree whose importer is `src/main.ts`. */
function project(files) {
  const root = makeTree({ 'src/main.ts': '', ...files })
  const importer = path.join(root, 'src/main.ts')
  const tsc = (specifier, changes, kind = 'import') =>
    tscFinds(specifier, importer, kind, path.join(root, 'tsconfig.json'), changes)
  const node = (specifier, kind = 'import', flags = []) => nodeResolves(specifier, importer, kind, flags)

  /** The hints for a request. Each suggested specifier is put to the mode's authority, as is the request itself. */
  function hints(mode, specifier, { kind = 'import', ...options } = {}) {
    const resolver = new Resolver({ mode, ...(mode === 'typescript' && { typescriptVersion: ts.version }), ...options })
    const resolves = {
      node: (text) => node(text, kind),
      typescript: (text) => tsc(text, {}, kind) !== undefined,
      bundler: (text) => resolver.resolveSync(text, importer, kind).type !== 'error',
    }[mode]
    const explanation = resolver.explain(specifier, importer, kind)
    for (const { fix } of explanation.hints.filter((hint) => hint.fix?.specifier)) {
      assert.equal(resolves(specifier), explanation.resolution.type !== 'error')
      assert.ok(resolves(fix.specifier), `${fix.specifier} does not resolve in ${mode} mode`)
    }
    return explanation.hints
  }

  /** Asserts that there is just that hint, and gives it. */
  function only(code, mode, specifier, fixed, options) {
    const found = hints(mode, specifier, options)
    assert.deepEqual(
      found.map((hint) => [hint.code, hint.fix?.specifier]),
      [[code, fixed]],
      `${specifier} in ${mode} mode: ${JSON.stringify(found)}`,
    )
    return found[0]
  }

  return { root, importer, hints, only, node, tsc }
}

const MODES = ['node', 'bundler', 'typescript']
const NODE_NEXT = { 'package.json': { type: 'module' }, 'tsconfig.json': { compilerOptions: { module: 'nodenext' } } }

module.exports = { MODES, NODE_NEXT, project }
