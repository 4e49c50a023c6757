// Node's and TypeScript's own resolvers. Each turns a request into an answer: a path, a `node:` id, or null.
'use strict'

const { createRequire, isBuiltin } = require('node:module')
const path = require('node:path')
const { fileURLToPath, pathToFileURL } = require('node:url')

const builtinId = (name) => (name.startsWith('node:') ? name : `node:${name}`)

/** Needs --expose-internals: `import.meta.resolve` would not report a missing file. */
function nodeResolver() {
  const { defaultResolve } = require('internal/modules/esm/resolve')
  // A module makes its `require` and its URL once, not for every request.
  let current = {}
  return ({ specifier, importer, kind }) => {
    if (current.importer !== importer) current = { importer }
    try {
      if (kind === 'require') {
        const found = (current.require ??= createRequire(importer)).resolve(specifier)
        return isBuiltin(found) ? builtinId(found) : found
      }
      const { url } = defaultResolve(specifier, { parentURL: current.url ??= pathToFileURL(importer).href })
      if (url.startsWith('node:')) return isBuiltin(url) ? url : null
      return url.startsWith('file:') ? fileURLToPath(url) : url
    } catch {
      return null
    }
  }
}

/** With the cache that the compiler gives itself. */
function typescriptResolver(ts, tsconfig) {
  const { config } = ts.readConfigFile(tsconfig, ts.sys.readFile)
  const host = { ...ts.sys, readDirectory: () => [] }
  const { options } = ts.parseJsonConfigFileContent(config, host, path.dirname(tsconfig), {}, tsconfig)
  const cache = ts.createModuleResolutionCache(path.dirname(tsconfig), (name) => name, options)
  return ({ specifier, importer, kind }) => {
    const mode = kind === 'require' ? ts.ModuleKind.CommonJS : ts.ModuleKind.ESNext
    const { resolvedModule } = ts.resolveModuleName(specifier, importer, options, ts.sys, cache, undefined, mode)
    return resolvedModule ? path.normalize(resolvedModule.resolvedFileName) : null
  }
}

module.exports = { builtinId, nodeResolver, typescriptResolver }
