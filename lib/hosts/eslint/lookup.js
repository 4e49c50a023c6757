// Chooses between a module's code and its declarations, so that lint rules judge the right file.
'use strict'

const { isBuiltin } = require('node:module')
const path = require('node:path')
const { configOf, inNodeModules, packageNameOf } = require('../shared.js')

/** @import { Kind, Options, Resolution, Resolver } from '../../../index.js' */
/** @import { Folder } from './folders.js' */

const JAVASCRIPT = /\.(?:[cm]?js|jsx)$/
const TYPESCRIPT = /\.(?:[cm]?ts|tsx)$/
const DEFINITELY_TYPED = /[\\/]node_modules[\\/]@types[\\/]/
const LOADABLE_URL = /^(?:https?|data):/
const FROM_NODE_MODULES = /(?<=[\\/])node_modules[\\/].*/

/** What the plugins' own resolvers let a JavaScript project leave out. tsc would not. */
const UNTYPED_EXTENSIONS = ['.js', '.jsx', '.mjs', '.cjs', '.ts', '.tsx', '.json', '.node']
const OTHER_CONDITIONS = ['browser', 'node-addons', 'module', 'module-sync']

class Lookup {
  #options
  /** @type {Resolver | undefined} */
  #untyped
  /** @type {Resolver | undefined} */
  #lenient
  /** @type {Resolver | undefined} */
  #types
  /** @type {Map<string, Lookup>} */
  #byConfig = new Map()
  /** @type {WeakMap<Folder, boolean>} */
  #typedFolders = new WeakMap()
  /** For each folder, what stands for the code that a source led to. @type {WeakMap<Folder, Map<string, string>>} */
  #choices = new WeakMap()

  /**
   * @param {Resolver} resolver
   * @param {Options & { alwaysTryTypes: boolean }} options
   */
  constructor(resolver, options) {
    this.resolver = resolver
    this.#options = options
  }

  /** @param {Options} options */
  withOptions(options) {
    return new Lookup(this.resolver.withOptions(options), { ...this.#options, ...options })
  }

  /** @param {string} tsconfig */
  withConfig(tsconfig) {
    let lookup = this.#byConfig.get(tsconfig)
    if (!lookup) this.#byConfig.set(tsconfig, (lookup = this.withOptions({ tsconfig })))
    return lookup
  }

  /**
   * @param {string} source
   * @param {string} importer
   * @param {Folder} folder The importer's.
   * @param {Kind} [kind]
   * @returns {string | null | undefined} A file, null for a module that is none, or undefined for a miss.
   */
  find(source, importer, folder, kind) {
    const { mode = 'bundler' } = this.#options
    if (mode === 'typescript' && isBuiltin(source)) return null
    if (mode !== 'bundler') return answerOf(this.resolver.resolveSync(source, importer, kind))

    const typed = this.#isTyped(importer, folder)
    const code = this.#findCode(source, importer, typed, kind)
    if (code.type === 'error') return this.#typesOnly(source, importer, folder, kind)
    if (!typed || code.type !== 'file' || code.suffix || !JAVASCRIPT.test(code.path)) return answerOf(code)
    if (this.#options.maxAge === 0) return this.#typesOrCode(code.path, source, importer, folder, kind)

    // Once for each folder, as the plugins share an answer among its files anyway.
    let choices = this.#choices.get(folder)
    if (!choices) this.#choices.set(folder, (choices = new Map()))
    const key = `${kind}\0${source}\0${code.path}`
    let choice = choices.get(key)
    if (!choice) choices.set(key, (choice = this.#typesOrCode(code.path, source, importer, folder, kind)))
    return choice
  }

  /**
   * @param {string} source
   * @param {string} importer
   * @param {boolean} typed
   * @param {Kind} [kind]
   */
  #findCode(source, importer, typed, kind) {
    const { conditions = [], extensions = UNTYPED_EXTENSIONS, platform } = this.#options
    const resolver = typed ? this.resolver : (this.#untyped ??= this.resolver.withOptions({ extensions }))
    const found = resolver.resolveSync(source, importer, kind)
    if (!isUnderOtherCondition(found)) return found

    // The plugins say neither where the code will run, nor whether it was `import` or `require`.
    const added = platform ? [] : OTHER_CONDITIONS
    this.#lenient ??= this.resolver.withOptions({ conditions: [...conditions, ...added] })
    const lenient = this.#lenient.resolveSync(source, importer, kind)
    return kind || lenient.type !== 'error' ? lenient : this.#lenient.resolveSync(source, importer, 'require')
  }

  /**
   * @param {string} source
   * @param {string} importer
   * @param {Kind} [kind]
   */
  #findTypes(source, importer, kind) {
    const { compilerOptions, conditions = [], platform = 'node' } = this.#options
    // Whether an import suits the project's `moduleResolution` is for tsc to report.
    this.#types ??= this.resolver.withOptions({
      mode: 'typescript',
      conditions: platform === 'neutral' ? conditions : [...conditions, platform],
      compilerOptions: { ...compilerOptions, module: 'esnext', moduleResolution: 'bundler' },
    })
    const file = this.#types.resolveSync(source, importer, kind ?? 'import').path
    return file && TYPESCRIPT.test(file) ? file : undefined
  }

  /**
   * @param {string} source
   * @param {string} importer
   * @param {Folder} folder
   * @param {Kind} [kind]
   */
  #typesOnly(source, importer, folder, kind) {
    const types = this.#findTypes(source, importer, kind)
    const name = types && packageStoodInFor(types, source)
    if (!name) return types
    // Plug'n'Play has no node_modules, and lets nothing that is declared go missing.
    const notInstalled =
      !process.versions.pnp && folder.declares(name, ['dependencies', 'devDependencies']) && !folder.installed(name)
    return this.#options.alwaysTryTypes && !notInstalled ? types : undefined
  }

  /**
   * `named` needs the declarations, since code does not export types. But `no-extraneous-dependencies` takes
   * a path in `@types/x` for a use of that package, so it gets one only where it has no complaint about `x`.
   * @param {string} code
   * @param {string} source
   * @param {string} importer
   * @param {Folder} folder
   * @param {Kind} [kind]
   */
  #typesOrCode(code, source, importer, folder, kind) {
    const types = this.#findTypes(source, importer, kind)
    // tsc knows nothing of an `alias` that puts a project file in a package's place.
    if (!types || (inNodeModules(types) && !inNodeModules(code))) return code
    const name = packageStoodInFor(types, source)
    if (!name || inNodeModules(importer)) return types
    return folder.declares(name, ['dependencies', 'peerDependencies']) ? types : code
  }

  /**
   * The plugins share an answer among the files of a folder, so JavaScript next to TypeScript counts as typed,
   * and so does a package that a TypeScript project has installed.
   * @param {string} importer
   * @param {Folder} folder
   */
  #isTyped(importer, folder) {
    if (TYPESCRIPT.test(importer)) return true
    let typed = this.#typedFolders.get(folder)
    if (typed === undefined) {
      const config = configOf(this.resolver, (folder.path + path.sep).replace(FROM_NODE_MODULES, ''))
      typed = config !== undefined && path.basename(config.path) !== 'jsconfig.json'
      this.#typedFolders.set(folder, typed)
    }
    return typed
  }
}

/**
 * `x`, where `source` asks for `x` and `file` is in `@types/x`.
 * @param {string} file
 * @param {string} source
 */
function packageStoodInFor(file, source) {
  return DEFINITELY_TYPED.test(file) && !source.startsWith('@types/') ? packageNameOf(source) : undefined
}

/** @param {Resolution} resolution */
function isUnderOtherCondition(resolution) {
  return resolution.type === 'error' && /^ERR_PACKAGE_(?:PATH_NOT_EXPORTED|IMPORT_NOT_DEFINED)$/.test(resolution.code)
}

/** @param {Resolution} resolution */
function answerOf(resolution) {
  if (resolution.type === 'file') return resolution.path
  // `virtual:x` has the form of a URL too, but only a bundler's plugin can tell whether it exists.
  if (resolution.type === 'url') return LOADABLE_URL.test(resolution.url) ? null : undefined
  return resolution.type === 'error' ? undefined : null
}

module.exports = { Lookup }
