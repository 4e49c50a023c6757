// What real TypeScript compilers answer.
'use strict'

const { spawnSync } = require('node:child_process')
const path = require('node:path')
const { after, describe, test } = require('node:test')
const { Resolver } = require('../../../lib/index.js')
const { assertAgrees, requestsIn } = require('../answers.js')
const { makeTree } = require('../tree.js')

const pathOf = ({ resolvedModule }) => (resolvedModule ? path.resolve(resolvedModule.resolvedFileName) : '!')

/** tsc spells each path so before it looks at one, and the functions that are called here rely on that. */
const withSlashes = (file) => file.replaceAll(path.sep, '/')

function parseConfig(ts, config) {
  const host = { ...ts.sys, readDirectory: () => [], onUnRecoverableConfigFileDiagnostic() {} }
  return ts.getParsedCommandLineOfConfigFile(withSlashes(config), {}, host)
}

/** A file with one static import, as the compiler sees it in that place. */
function sourceFile(ts, place, options, cache) {
  const file = withSlashes(place)
  const format = ts.getImpliedNodeFormatForFileWorker(file, cache?.getPackageJsonInfoCache(), ts.sys, options)
  const source = ts.createSourceFile(file, 'import "x"', ts.ScriptTarget.Latest, true)
  return Object.assign(source, typeof format === 'object' ? format : { impliedNodeFormat: format })
}

/** The resolution mode that the compiler passes for a request: none where syntax has no bearing. */
function modeOf(ts, { importer, kind }, options, cache) {
  if (!ts.importSyntaxAffectsModuleResolution(options)) return undefined
  if (kind) return kind === 'import' ? ts.ModuleKind.ESNext : ts.ModuleKind.CommonJS
  const source = sourceFile(ts, importer, options, cache)
  return ts.getModeForUsageLocation(source, source.statements[0].moduleSpecifier, options)
}

function load(name, config) {
  const ts = require(name)
  const { options } = parseConfig(ts, config)
  return { ts, options, cache: ts.createModuleResolutionCache(process.cwd(), (file) => file, options) }
}

function askInProcess(name, config, requests) {
  const { ts, options, cache } = load(name, config)
  return requests.map((request) => {
    // The cache of answers makes some depend on what was asked before.
    cache.clearAllExceptPackageJsonInfoCache()
    const mode = modeOf(ts, request, options, cache)
    return pathOf(ts.resolveModuleName(request.specifier, request.importer, options, ts.sys, cache, undefined, mode))
  })
}

/** TypeScript 7's API has no word on modes, so those are TypeScript 6's. */
function askNative(api, config, requests) {
  const { ts, options, cache } = load('ts6', config)
  const resolver = api.createModuleResolver(api.parseConfigFile(config).options)
  return requests.map((request) => {
    const mode = modeOf(ts, request, options, cache)
    return pathOf(resolver.resolveModuleName(request.specifier, path.dirname(request.importer), mode))
  })
}

function usesRemovedOption(config) {
  const { ts, options } = load('ts6', config)
  const { Classic, Node10 } = ts.ModuleResolutionKind
  return options.baseUrl !== undefined || [Classic, Node10].includes(ts.getEmitModuleResolutionKind(options))
}

let nativeApi
after(() => nativeApi?.close())

/** `ask(config, requests)` gives answers. `reads(config)` is false where the config has a removed option. */
const COMPILERS = [5, 6, 7].map((major) => ({
  major,
  version: require(`ts${major}/package.json`).version,
  reads: (config) => major < 7 || !usesRemovedOption(config),
  ask(config, requests) {
    if (major < 7) return askInProcess(`ts${major}`, config, requests)
    nativeApi ??= new (require('ts7/sync').API)({ cwd: process.cwd() })
    return askNative(nativeApi, config, requests)
  },
}))

let isNativeApiStuck

/** On Windows, TypeScript 7's API talks over a named pipe. Under Wine it waits there for ever. */
function whyUnusable({ major }) {
  if (major < 7 || process.platform !== 'win32') return false
  const probe = "const api = new (require('ts7/sync').API)({}); api.parseConfigFile(process.argv[1]); api.close()"
  const args = ['-e', probe, path.join(makeTree({ 'tsconfig.json': {} }), 'tsconfig.json')]
  const options = { cwd: __dirname, stdio: 'ignore', timeout: 20_000 }
  isNativeApiStuck ??= spawnSync(process.execPath, args, options).error?.code === 'ETIMEDOUT'
  return isNativeApiStuck && "TypeScript 7's API does not answer here"
}

function testEachCompiler(title, body) {
  describe(title, () => {
    for (const compiler of COMPILERS) {
      test(`TypeScript ${compiler.version}`, { skip: whyUnusable(compiler) }, (t) => body(compiler, t))
    }
  })
}

const RESOLUTIONS = [
  { module: 'amd', moduleResolution: 'classic' },
  { module: 'commonjs', moduleResolution: 'node10' },
  { module: 'node16', moduleResolution: 'node16' },
  { module: 'nodenext', moduleResolution: 'nodenext' },
  { module: 'esnext', moduleResolution: 'bundler' },
]

/** Tests a table for `requestsIn`, in a tree of `files`, with `compilerOptions` over each of `variants`. */
function likeTsc(title, { files, compilerOptions, variants = RESOLUTIONS, importers = ['src/from.ts'], ...table }) {
  const configs = Object.fromEntries(variants.map((variant, index) => [
    `tsconfig.${index}.json`,
    { compilerOptions: { ...variant, ...compilerOptions } },
  ]))
  let root
  testEachCompiler(title, (compiler, t) => {
    const requests = requestsIn((root ??= makeTree({ ...files, ...configs })), { importers, ...table })
    const resolver = new Resolver({ mode: 'typescript', typescriptVersion: compiler.version })
    const readable = Object.entries(configs).filter(([name]) => compiler.reads(path.join(root, name)))
    if (readable.length === 0) t.skip('it has removed one of the options')
    for (const [name, { compilerOptions }] of readable) {
      const tsconfig = path.join(root, name)
      const expected = compiler.ask(tsconfig, requests)
      try {
        assertAgrees(resolver.withOptions({ tsconfig }), requests, expected)
      } catch (error) {
        throw new Error(`Under ${JSON.stringify(compilerOptions)}: ${error.message}`, { cause: error })
      }
    }
  })
}

module.exports = { COMPILERS, RESOLUTIONS, likeTsc, parseConfig, sourceFile, testEachCompiler }
