// The order in which a request is put to the resolvers of its profile.
'use strict'

const fs = require('node:fs')
const path = require('node:path')
const { configOf, inNodeModules } = require('../shared.js')
const { internals } = require('../../internals.js')
const { Profile, isJest30 } = require('./profile.js')
const { warnOnce } = require('./warn.js')

/** @import { JestRequest } from '../../../jest.js' */
/** @import { Options, Resolution, Resolver } from '../../../index.js' */

/**
 * @typedef {object} Importer
 * @property {string} path
 * @property {string} [config]
 * @property {string[]} [otherConfigs] Worked out at the first miss.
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
  /** By folder. @type {Map<string, Importer>} */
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
   * An alias comes first, as moduleNameMapper does. Otherwise what Jest would find wins over what the tsconfig adds.
   * @param {string} specifier
   * @param {JestRequest} request
   * @returns {Resolution}
   */
  fromFolder(specifier, request) {
    const importer = this.#importer(request.basedir)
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

  /**
   * @param {string} specifier
   * @param {JestRequest} request
   */
  isOnDiskNow(specifier, request) {
    const { live, kind } = this.#profile(request)
    return live.resolveSync(specifier, this.#importer(request.basedir).path, kind).type !== 'error'
  }

  /**
   * @param {string} specifier
   * @param {JestRequest} request
   * @returns {Resolution | undefined}
   */
  withOtherConfigs(specifier, request) {
    const importer = this.#importer(request.basedir)
    for (const config of (importer.otherConfigs ??= this.#otherConfigs(importer))) {
      let search = this.#byConfig.get(config)
      search ??= new Search(this.#base.withOptions({ tsconfig: config }), this.#options)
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

  /** @param {JestRequest} request */
  #profile(request) {
    for (const profile of this.#profiles) if (profile.serves(request)) return profile
    const profile = new Profile(this.#base, this.#options, request)
    this.#profiles.push(profile)
    return profile
  }

  /** @param {string} folder */
  #importer(folder) {
    let importer = this.#importers.get(folder)
    if (!importer) {
      const file = folder + path.sep
      importer = inNodeModules(file) ? { path: file, aliases: [], otherConfigs: [] } : this.#inspect(file)
      this.#importers.set(folder, importer)
    }
    return importer
  }

  /**
   * Jest names only the importer's folder, whose files may belong to several configs, as with a tsconfig.spec.json
   * that includes `*.spec.ts`. Tests that no config includes get the ones beside a solution, such as tsconfig.app.json.
   * @param {Importer} importer
   */
  #otherConfigs({ path: folder, config }) {
    if (!config) return []
    const { isListed, references } = internals(this.#base)
    const owners = Array.from(oneNamePerEnding(folder), (name) => configOf(this.#base, folder + name)?.path ?? config)
    const beside = isListed(folder) ? [] : references(folder).filter((to) => path.dirname(to) === path.dirname(config))
    return [...new Set([...owners, ...beside])].filter((other) => other !== config)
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
