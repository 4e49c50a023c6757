// Tells an alias from an import that the host can resolve by itself, and finds where it leads.
'use strict'

const fs = require('node:fs')
const path = require('node:path')
const { configFault, configOf, inNodeModules, packageNameOf } = require('../shared.js')
const { internals } = require('../../internals.js')
const { fileOf, withSlashes } = require('./ids.js')

/** @import { Kind, Options, Resolver } from '../../../index.js' */
/** @import { Config } from './host.js' */

/**
 * @typedef {object} Target
 * @property {string} file
 * @property {string} suffix
 * @property {boolean} shadows Whether the specifier also names a package or a builtin.
 * @property {{ specifier: string, importer: string }} [asPackage] The same target as a package import.
 */

/** Vite tries the name as written first. An alias must find the file that a relative import finds. */
const VITE_EXTENSION_ALIAS = {
  '.js': ['.js', '.ts', '.tsx'],
  '.jsx': ['.jsx', '.tsx'],
  '.mjs': ['.mjs', '.mts'],
  '.cjs': ['.cjs', '.cts'],
}

/** @type {Options} */
const NO_ALIASES = {
  tsconfig: false,
  compilerOptions: {},
  alias: {},
  fallback: {},
  modules: ['node_modules'],
  modulePaths: [],
}

/** The dev server's watcher sees neither outside its root nor into node_modules, and may be off. */
const DEV_MAX_AGE = 250

const INSTALLED_PACKAGE = /^.*\/node_modules\/(?:@[^/]+\/)?[^/]+/
const WILDCARD = /\$?[*{[]/

class Aliases {
  #root
  #aliased
  #plain
  /** In dev, where a file may be newer than what is cached. */
  #fresh
  #warn
  /** @type {string | undefined} */
  #lastFault

  /**
   * @param {Resolver} resolver
   * @param {Options} options The user's.
   * @param {(message: string) => void} warn
   * @param {Config} [config] Of one Vite environment.
   */
  constructor(resolver, options, warn, config) {
    this.#warn = warn
    this.#root = (config?.root ?? process.cwd()) + path.sep
    this.#aliased = resolver.withOptions({
      ...(config && optionsOf(config, options)),
      // They bear on packages only, which are compared below without a tsconfig.
      compilerOptions: { ...options.compilerOptions, customConditions: [] },
    })
    this.#plain = this.#aliased.withOptions(NO_ALIASES)
    if (config?.command !== 'serve') return
    this.#fresh = { aliased: this.#aliased.withOptions({ maxAge: 0 }), plain: this.#plain.withOptions({ maxAge: 0 }) }
  }

  /**
   * The file whose tsconfig applies. Entries and virtual modules count as files in the root. Those and pages
   * often lie beside a solution config that has no aliases, and then count as files in `src`.
   * @param {string | undefined} id
   */
  importerOf(id) {
    const file = fileOf(id)
    if (file && !file.endsWith('.html')) return file
    const { paths, baseUrl } = configOf(this.#aliased, file ?? this.#root)?.compilerOptions ?? {}
    if (paths || baseUrl) return file ?? this.#root
    return path.join(file ? path.dirname(file) : this.#root, 'src', path.sep)
  }

  /**
   * Undefined unless aliases change the answer. A plugin that answers for a package costs it pre-bundling,
   * being external under SSR, and its `browser` map.
   * @param {string} specifier
   * @param {string} importer
   * @param {Kind} [kind]
   * @returns {Target | undefined}
   */
  find(specifier, importer, kind) {
    let found = this.#aliased.resolveSync(specifier, importer, kind)
    const fresh = found.type === 'error' ? this.#fresh : undefined
    if (fresh) found = fresh.aliased.resolveSync(specifier, importer, kind)
    if (found.type === 'error') this.#reportFault(importer)
    if (found.type !== 'file') return undefined
    const mayBePlain = specifier[0] === '#' || packageNameOf(specifier) !== undefined
    const plain = mayBePlain ? (fresh?.plain ?? this.#plain).resolveSync(specifier, importer, kind) : undefined
    if (plain?.path === found.path) return undefined

    const target = { file: found.path, suffix: found.suffix ?? '', shadows: plain ? plain.type !== 'error' : false }
    if (!inNodeModules(found.path)) return target
    const asPackage = this.#asPackage(specifier, importer, found.path)
    const isPlainImport = asPackage?.specifier === specifier && inSamePackage(found.path, plain?.path)
    return isPlainImport ? undefined : { ...target, asPackage }
  }

  /**
   * The paths that `paths` or `baseUrl` make of a specifier, whether or not they exist.
   * @param {string} specifier
   * @param {string} importer
   * @returns {string[]}
   */
  candidates(specifier, importer) {
    const mapped = internals(this.#aliased).pathsCandidates(specifier, importer)
    if (mapped.length > 0 || inNodeModules(importer)) return mapped
    const baseUrl = configOf(this.#aliased, importer)?.compilerOptions.baseUrl
    return typeof baseUrl === 'string' ? [path.join(baseUrl, specifier)] : []
  }

  /**
   * Maps a glob, or a template such as `@/pages/${name}.ts`, to the first place where its folder exists.
   * @param {string} pattern
   * @param {string} importer
   */
  mapPattern(pattern, importer) {
    const wildcard = pattern.search(WILDCARD)
    if (wildcard === -1) return undefined
    const hasFolder = (/** @type {string} */ candidate) => {
      const fixedPart = candidate.slice(0, wildcard - pattern.length)
      return fs.existsSync(path.dirname(`${fixedPart}_`))
    }
    // A glob for a folder that is yet to be made matches nothing, as it would if it were relative.
    const [firstMapped] = internals(this.#aliased).pathsCandidates(pattern, importer)
    const mapped = this.candidates(pattern, importer).find(hasFolder) ?? firstMapped
    return mapped && withSlashes(mapped)
  }

  /**
   * The config files that decide an importer's aliases.
   * @param {string} importer
   */
  configFiles(importer) {
    const config = configOf(this.#aliased, importer)
    // The tsconfig.json beside it may be the solution that refers to it.
    return config ? [...config.files, path.join(path.dirname(config.path), 'tsconfig.json')] : []
  }

  /** @param {string} importer */
  #reportFault(importer) {
    const fault = configFault(this.#aliased, importer)
    if (!fault || fault === this.#lastFault) return
    this.#lastFault = fault
    this.#warn(fault)
  }

  /**
   * `"react": ["./node_modules/preact/compat"]` is the package import `preact/compat`.
   * @param {string} specifier
   * @param {string} importer
   * @param {string} file What the alias resolves to.
   */
  #asPackage(specifier, importer, file) {
    for (const candidate of this.candidates(specifier, importer)) {
      const match = /^(.*)\/node_modules\/(.+?)\/?$/.exec(withSlashes(candidate))
      if (!match) continue
      const request = { specifier: match[2], importer: `${match[1]}/index.js` }
      const found = this.#plain.resolveSync(request.specifier, request.importer)
      if (inSamePackage(file, found.path)) return request
    }
    return undefined
  }
}

/**
 * @param {string} file In node_modules.
 * @param {string | undefined} other
 */
function inSamePackage(file, other) {
  const [first, second] = [file, other ?? ''].map((each) => INSTALLED_PACKAGE.exec(withSlashes(each))?.[0])
  return first === second
}

/**
 * @param {Config} config
 * @param {Options} options
 * @returns {Options}
 */
function optionsOf({ resolve, isProduction, command, root, tsconfig }, options) {
  const stage = isProduction ? 'production' : 'development'
  const conditions = resolve.conditions.map((name) => (name === 'development|production' ? stage : name))
  return {
    tsconfig: options.tsconfig ?? (typeof tsconfig === 'string' ? path.resolve(root, tsconfig) : undefined),
    // Not 'browser': Vite applies the `browser` map itself.
    platform: options.platform ?? (conditions.includes('node') ? 'node' : 'neutral'),
    conditions: [...conditions, ...(options.conditions ?? [])],
    extensions: options.extensions ?? resolve.extensions,
    extensionAlias: options.extensionAlias ?? VITE_EXTENSION_ALIAS,
    mainFields: options.mainFields ?? [...resolve.mainFields, 'main'],
    preserveSymlinks: options.preserveSymlinks ?? resolve.preserveSymlinks,
    maxAge: options.maxAge ?? (command === 'serve' ? DEV_MAX_AGE : Infinity),
  }
}

module.exports = { Aliases }
