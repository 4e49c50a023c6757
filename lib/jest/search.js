// The order in which a request is put to the resolvers of its profile.
'use strict'

const fs = require('node:fs')
const path = require('node:path')
const { inNodeModules } = require('../hosts.js')
const { internals } = require('../resolver.js')
const { Profile, isJest30 } = require('./profile.js')
const { warnOnce } = require('./warn.js')

/** @import { JestRequest } from '../../jest.js' */
/** @import { Options, Resolution, Resolver } from '../../index.js' */

/**
 * @typedef {object} Importer
 * @property {string} path
 * @property {string} [config]
 * @property {string[][]} aliases The keys of its tsconfig's `paths`, each split at its star.
 */

const ENDS_IN_DOTS = /(?:^|\/)\.\.?\/?$/

/** The options that leave the rules of the default resolver as they are. */
const NEUTRAL_OPTIONS = ['tsconfig', 'compilerOptions', 'typescriptVersion', 'maxAge']

class Search {
  #base
  #options
  #keepsJestsRules
  /** @type {Profile[]} */
  #profiles = []
  /** By path. @type {Map<string, Importer>} */
  #importers = new Map()
  /** Searches that use one config for all importers. @type {Map<string, Search>} */
  #byConfig = new Map()

  /**
   * @param {Resolver} base
   * @param {Options} options
   */
  constructor(base, options) {
    this.#base = base
    this.#options = options
    this.#keepsJestsRules = Object.keys(options).every((name) => NEUTRAL_OPTIONS.includes(name))
  }

  /**
   * @param {string} specifier
   * @param {JestRequest} request
   */
  fromFolder(specifier, request) {
    return this.#from(this.#importer(request.basedir), specifier, request)
  }

  /**
   * Jest names only the importer's folder, whose files may belong to several configs, as with a tsconfig.spec.json
   * that includes `*.spec.ts`. One file is tried for each ending. Tests that no config includes get the configs
   * beside a solution-style one, such as tsconfig.app.json.
   * @param {string} specifier
   * @param {JestRequest} request
   * @returns {Resolution | undefined}
   */
  withOtherConfigs(specifier, request) {
    const own = this.#importer(request.basedir)
    for (const name of oneNamePerEnding(request.basedir)) {
      const importer = this.#importer(request.basedir, name)
      const result = importer.config === own.config ? undefined : this.#from(importer, specifier, request)
      if (result && result.type !== 'error') return result
    }
    const { isListed, references } = internals(this.#base)
    if (!own.config || isListed(own.path)) return undefined
    for (const config of references(own.path)) {
      if (path.dirname(config) !== path.dirname(own.config)) continue
      const search = this.#byConfig.get(config)
        ?? new Search(this.#base.withOptions({ tsconfig: config }), this.#options)
      this.#byConfig.set(config, search)
      const result = search.fromFolder(specifier, request)
      if (result.type !== 'error') return result
    }
    return undefined
  }

  forgetConfigs() {
    this.#importers.clear()
    for (const search of this.#byConfig.values()) search.forgetConfigs()
  }

  /**
   * An alias comes first, as moduleNameMapper does. Otherwise what Jest would find wins over what the tsconfig adds.
   * @param {Importer} importer
   * @param {string} specifier
   * @param {JestRequest} request
   * @returns {Resolution}
   */
  #from(importer, specifier, request) {
    const profile = this.#profile(request)
    const { kind } = profile
    if (isAlias(importer, specifier)) {
      const aliased = profile.mapped.resolveSync(specifier, importer.path, kind)
      if (aliased.type !== 'error') return aliased
    }
    const plain = (this.#keepsJestsRules && isJestsToAnswer(specifier, request) && askJest(specifier, request))
      || profile.plain.resolveSync(specifier, importer.path, kind)
    if (plain.type !== 'error') return plain
    const mapped = profile.mapped.resolveSync(specifier, importer.path, kind)
    return mapped.type === 'error' ? profile.loose.resolveSync(specifier, importer.path, kind) : mapped
  }

  /** @param {JestRequest} request */
  #profile(request) {
    for (const profile of this.#profiles) if (profile.serves(request)) return profile
    const profile = new Profile(this.#base, this.#options, request)
    this.#profiles.push(profile)
    return profile
  }

  /**
   * @param {string} folder
   * @param {string} [name]
   */
  #importer(folder, name) {
    const key = name ? path.join(folder, name) : folder
    let importer = this.#importers.get(key)
    if (!importer) {
      const file = name ? key : folder + path.sep
      importer = inNodeModules(file) ? { path: file, aliases: [] } : this.#inspect(file)
      this.#importers.set(key, importer)
    }
    return importer
  }

  /**
   * @param {string} file
   * @returns {Importer}
   */
  #inspect(file) {
    let config
    try {
      config = this.#base.tsconfigOf(file)
    } catch (error) {
      warnOnce(/** @type {Error} */ (error).message.replace(`Cannot inspect ${file}: `, ''))
    }
    for (const { file, line, column, message } of config?.warnings ?? []) {
      warnOnce(`${file}:${line}:${column}: ${message}`)
    }
    const paths = (config ?? this.#options).compilerOptions?.paths ?? {}
    // A lone star names nothing. Like `baseUrl` it is a place to search, which Jest does after the packages.
    const aliases = Object.keys(paths).filter((key) => key !== '*').map((key) => key.split('*'))
    return { path: file, config: config?.path, aliases }
  }
}

/**
 * @param {Importer} importer
 * @param {string} specifier
 */
function isAlias({ aliases }, specifier) {
  for (const [start, end] of aliases) {
    if (end === undefined ? specifier === start : specifier.startsWith(start) && specifier.endsWith(end)) return true
  }
  return false
}

/**
 * Where only the default resolver knows its own answer. Under Plug'n'Play that is Yarn's. Whether `..` or `./` may be
 * a file of the folder's name differs between versions. And Jest 29 reads `exports` in a way of its own: to it,
 * `yargs/yargs` is `yargs`.
 * @param {string} specifier
 * @param {JestRequest} request
 */
function isJestsToAnswer(specifier, request) {
  return process.versions.pnp || ENDS_IN_DOTS.test(specifier) || (!isJest30(request) && !isPath(specifier))
}

/** @param {string} specifier */
const isPath = (specifier) => specifier.startsWith('.') || path.isAbsolute(specifier)

/**
 * @param {string} specifier
 * @param {JestRequest} request
 * @returns {Resolution | undefined}
 */
function askJest(specifier, request) {
  try {
    const file = request.defaultResolver?.(specifier, request)
    return file ? { type: 'file', path: file } : undefined
  } catch {
    return undefined
  }
}

/** @param {string} folder */
function oneNamePerEnding(folder) {
  try {
    const scripts = fs.readdirSync(folder).filter((name) => /\.[cm]?[jt]sx?$/.test(name))
    return new Map(scripts.map((name) => [name.slice(name.indexOf('.')), name])).values()
  } catch {
    return []
  }
}

module.exports = { Search, isPath }
