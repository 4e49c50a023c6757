// Tells an alias from an import that the host can resolve by itself, and finds where it leads.
'use strict'

const fs = require('node:fs')
const path = require('node:path')
const {
  NO_ALIASES, aliasTargetsOf, configFault, configOf, exportedEntryOf, inNodeModules, packageNameOf,
} = require('../shared.js')
const { PATH_OR_URL, fileOf, withSlashes, withoutQuery } = require('./ids.js')
const { optionsOf } = require('./options.js')

/** @import { Kind, Options, Resolution, Resolver } from '../../../index.js' */
/** @import { Config } from './host.js' */

/**
 * @typedef {object} Target
 * @property {string} file
 * @property {string} suffix
 * @property {boolean} shadows Whether the specifier also names a package, a builtin or a URL.
 * @property {{ specifier: string, importer: string }} [asPackage] The same target as a package import.
 */

/**
 * An import is an alias if these two resolvers disagree about it.
 * @typedef {{ withAliases: Resolver, withoutAliases: Resolver }} Resolvers
 */

const INSTALLED_PACKAGE = /^.*\/node_modules\/(?:@[^/]+\/)?[^/]+/
const JAVASCRIPT = /\.[cm]?js$/
const WILDCARD = /\$?[*{[]/

/** The aliases of one environment. */
class Aliases {
  #root
  #publicFolder
  /** @type {Resolvers} */
  #cached
  /** For a second look after a miss in dev, where a file may be newer than the cache. @type {Resolvers | undefined} */
  #uncached
  #warn
  /** @type {string | undefined} */
  #lastFault

  /**
   * @param {Resolver} resolver
   * @param {Options} options The user's.
   * @param {(message: string) => void} warn
   * @param {Config} [config] Absent in Rollup.
   */
  constructor(resolver, options, warn, config) {
    this.#warn = warn
    this.#root = path.join(config?.root ?? process.cwd(), path.sep)
    this.#publicFolder = config?.publicDir
    /** The resolver with Vite's settings and the project's aliases. */
    this.resolver = resolver.withOptions({
      ...(config && optionsOf(config, options)),
      // Custom conditions would make a package resolve differently with a tsconfig, and so pass for an alias.
      compilerOptions: { ...options.compilerOptions, customConditions: [] },
    })
    this.#cached = { withAliases: this.resolver, withoutAliases: this.resolver.withOptions(NO_ALIASES) }
    if (config?.command !== 'serve') return
    const withAliases = this.resolver.withOptions({ maxAge: 0 })
    this.#uncached = { withAliases, withoutAliases: withAliases.withOptions(NO_ALIASES) }
  }

  /**
   * The file whose tsconfig applies to a module. Entries and virtual modules count as files in the root.
   * Those and pages belong to the app in `src` if no config beside them has aliases or references.
   * @param {string | undefined} id
   */
  importerOf(id) {
    const file = fileOf(id) ?? this.#root
    if (file !== this.#root && !file.endsWith('.html')) return file
    const config = configOf(this.resolver, file)
    if (config?.pathsBase || config?.compilerOptions.baseUrl || config?.references.length) return file
    return path.join(file === this.#root ? file : path.dirname(file), 'src', path.sep)
  }

  /**
   * Undefined unless aliases change the answer. A package that a plugin answers for is no longer pre-bundled
   * or left external under SSR, and loses its `browser` map.
   * @param {string} specifier
   * @param {string | undefined} importerId
   * @param {Kind} [kind]
   * @returns {Target | undefined}
   */
  find(specifier, importerId, kind) {
    const importer = this.importerOf(importerId)
    if (PATH_OR_URL.test(specifier) && !this.#isPathAnAlias(specifier, importer, importerId)) return undefined

    let resolvers = this.#cached
    let found = resolvers.withAliases.resolveSync(specifier, importer, kind)
    if (found.type === 'error' && this.#uncached) {
      resolvers = this.#uncached
      found = resolvers.withAliases.resolveSync(specifier, importer, kind)
    }
    found = this.#libraryEntry(resolvers, found, { specifier, importer, kind }) ?? found
    if (found.type === 'error') this.#reportFault(importer)
    if (found.type !== 'file') return undefined

    // A name such as `@/a` or `~a` means nothing without an alias, so the second request is saved.
    const hasOwnMeaning = specifier[0] === '#' || packageNameOf(specifier) !== undefined || /^\/|:/.test(specifier)
    const plain = hasOwnMeaning ? resolvers.withoutAliases.resolveSync(specifier, importer, kind) : undefined
    if (plain?.path === found.path) return undefined

    const target = { file: found.path, suffix: found.suffix ?? '', shadows: plain ? plain.type !== 'error' : false }
    if (!inNodeModules(found.path)) return target
    const asPackage = this.#asPackage(specifier, importer, found.path)
    const isPlainImport = asPackage?.specifier === specifier && inSamePackage(found.path, plain?.path)
    return isPlainImport ? undefined : { ...target, asPackage }
  }

  /**
   * Where `paths` or `baseUrl` send a specifier, whether or not anything is there.
   * @param {string} specifier
   * @param {string | undefined} importerId
   */
  targetsOf(specifier, importerId) {
    return aliasTargetsOf(this.resolver, specifier, this.importerOf(importerId))
  }

  /**
   * Maps a glob, or a template such as `@/pages/${name}.ts`, to the first place where its folder exists.
   * @param {string} pattern
   * @param {string | undefined} importerId
   */
  mapPattern(pattern, importerId) {
    const wildcard = pattern.search(WILDCARD)
    if (wildcard === -1) return undefined
    const targets = this.targetsOf(pattern, importerId)
    const existing = targets.find((target) => {
      const fixedPart = target.path.slice(0, wildcard - pattern.length)
      return fs.existsSync(path.dirname(`${fixedPart}_`))
    })
    // A glob for a folder that is yet to be made matches nothing, as it would if it were relative.
    const mapped = existing ?? targets.find(({ key }) => key !== undefined && !PATH_OR_URL.test(pattern))
    return mapped && withSlashes(mapped.path)
  }

  /**
   * A path or a URL is an alias only by a key of `paths`, and not where it is the address of a file that Vite serves.
   * @param {string} specifier
   * @param {string} importer
   * @param {string | undefined} importerId
   */
  #isPathAnAlias(specifier, importer, importerId) {
    if (!aliasTargetsOf(this.resolver, specifier, importer).some(({ key }) => key !== undefined)) return false
    if (specifier[0] !== '/') return true
    const isIn = (/** @type {string} */ folder) => fs.existsSync(path.join(folder, withoutQuery(specifier)))
    // `"/*": ["./public/*"]` tells tsc about the public folder. Vite copies those files, and must not bundle them.
    if (this.#publicFolder && isIn(this.#publicFolder)) return false
    // The dev server resolves each address that the browser requests as an import of index.html.
    const isAddress = importerId === undefined || importerId.endsWith('.html')
    return !(isAddress && isIn(this.#root))
  }

  /**
   * For an alias to the folder of a built library, Vite takes `exports` before `module` and `main`.
   * An alias that leads to a TypeScript source stays with it, as that is the file that tsc checked.
   * @param {Resolvers} resolvers
   * @param {Resolution} found
   * @param {{ specifier: string, importer: string, kind?: Kind }} request
   * @returns {Resolution | undefined}
   */
  #libraryEntry({ withoutAliases }, found, { specifier, importer, kind }) {
    const isBuilt = found.type === 'file' && JAVASCRIPT.test(found.path) && !inNodeModules(found.path)
    if (!isBuilt && found.type !== 'error') return undefined
    for (const target of aliasTargetsOf(this.resolver, specifier, importer)) {
      if (found.path && !found.path.startsWith(path.join(target.path, path.sep))) continue
      const entry = exportedEntryOf(withoutAliases, target.path, kind)
      if (entry) return { type: 'file', path: entry }
    }
    return undefined
  }

  /** @param {string} importer */
  #reportFault(importer) {
    const fault = configFault(this.resolver, importer)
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
    for (const target of aliasTargetsOf(this.resolver, specifier, importer)) {
      const match = /^(.*)\/node_modules\/(.+?)\/?$/.exec(withSlashes(target.path))
      if (!match) continue
      const request = { specifier: match[2], importer: `${match[1]}/index.js` }
      const found = this.#cached.withoutAliases.resolveSync(request.specifier, request.importer)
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

module.exports = { Aliases }
