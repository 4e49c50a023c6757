// The order in which a request is put to resolvent's resolvers and to Jest's. docs/jest.md lists it.
'use strict'

const path = require('node:path')
const { isRelative } = require('../alias-targets.js')
const { inNodeModules } = require('../shared.js')
const { Profile } = require('./profile.js')

/** @import { JestRequest } from '../../../jest.js' */
/** @import { Options, Resolution, Resolver } from '../../../index.js' */
/** @import { NextResolver } from './chain.js' */

/** These say which tsconfig applies, or for how long. Any other option changes what Jest's resolver would find. */
const OPTIONS_THAT_KEEP_JESTS_RULES = ['tsconfig', 'compilerOptions', 'typescriptVersion', 'projectRoot', 'maxAge']

/** Jest 30's resolver leaves a `?query` or `#fragment` on its answer, and Jest then fails to read the file. */
const MAY_HAVE_SUFFIX = /.[?#]/

class Search {
  #base
  #options
  #next
  #keepsJestsRules
  /** @type {Profile[]} */
  #profiles = []

  /**
   * @param {Resolver} base
   * @param {Options} options
   * @param {NextResolver} next
   */
  constructor(base, options, next) {
    this.#base = base
    this.#options = options
    this.#next = next
    this.#keepsJestsRules = Object.entries(options)
      .every(([name, value]) => !value || OPTIONS_THAT_KEEP_JESTS_RULES.includes(name))
  }

  /**
   * An alias comes first, as moduleNameMapper does. Otherwise what Jest would find wins over what the tsconfig adds.
   * @param {string} specifier
   * @param {JestRequest} request
   * @returns {Resolution}
   */
  find(specifier, request) {
    const aliased = this.#byNamedAlias(specifier, request)
    if (aliased) return this.#finish(aliased, request)

    const asksJestFirst = this.#keepsJestsRules && !MAY_HAVE_SUFFIX.test(specifier) && this.#next.isAvailable(request)
    const jests = asksJestFirst && this.#byNextResolver(specifier, request)
    if (jests) return jests

    const ours = this.#byOwnResolvers(specifier, request, asksJestFirst)
    if (ours.type !== 'error') return this.#finish(ours, request)
    if (asksJestFirst) return ours

    // Each version of Jest accepts some malformed packages, and its own may stay the judge of those.
    const lastResort = this.#byNextResolver(specifier, request)
    return lastResort && !this.#isUndeclaredPackage(lastResort.path, ours.code) ? lastResort : ours
  }

  /**
   * @param {string} specifier
   * @param {JestRequest} request
   */
  isOnDiskNow(specifier, request) {
    const profile = this.#profileFor(request)
    return profile.importersIn(request.basedir)
      .some((importer) => profile.uncached.resolveSync(specifier, importer.path, profile.kind).type !== 'error')
  }

  forgetConfigs() {
    for (const profile of this.#profiles) profile.forgetConfigs()
  }

  /**
   * Only the folder's first config is asked. The alias of another, as for tests, must not replace a package for all.
   * @param {string} specifier
   * @param {JestRequest} request
   */
  #byNamedAlias(specifier, request) {
    if (inNodeModules(request.basedir + path.sep)) return undefined
    const profile = this.#profileFor(request)
    // This also prints the mistakes in the folder's config, so it is asked for every kind of specifier.
    const [importer] = profile.importersIn(request.basedir)
    if (isRelative(specifier)) return undefined
    const targets = profile.namedTargetsOf(specifier, importer)
    if (targets.length === 0) return undefined
    const result = profile.withAliases.resolveSync(specifier, importer.path, profile.kind)
    // A key such as `@*` also matches installed packages. Where its targets are missing, those are Jest's to find.
    const hasPassedTargets = inNodeModules(result.path ?? '') && !targets.some((target) => inNodeModules(target.path))
    return result.type === 'error' || hasPassedTargets ? undefined : result
  }

  /**
   * @param {string} specifier
   * @param {JestRequest} request
   * @returns {{ type: 'file', path: string } | undefined}
   */
  #byNextResolver(specifier, request) {
    const file = this.#next.find(specifier, request)
    return file ? { type: 'file', path: file } : undefined
  }

  /**
   * @param {string} specifier
   * @param {JestRequest} request
   * @param {boolean} hasAskedJest
   * @returns {Resolution}
   */
  #byOwnResolvers(specifier, request, hasAskedJest) {
    const profile = this.#profileFor(request)
    const resolvers = [...hasAskedJest ? [] : [profile.likeJest], profile.withAliases, profile.withWholeTsconfig]
    /** @type {Resolution | undefined} */
    let failure
    for (const importer of profile.importersIn(request.basedir)) {
      for (const resolver of resolvers) {
        const result = resolver.resolveSync(specifier, importer.path, profile.kind)
        if (result.type !== 'error') return result
        if (resolver === profile.withWholeTsconfig) failure ??= result
      }
    }
    return /** @type {Resolution} */ (failure)
  }

  /**
   * Jest's resolver knows no package map, and finds packages in node_modules that the map denies to the importer.
   * @param {string} file What Jest's resolver found.
   * @param {string} code Of resolvent's error.
   */
  #isUndeclaredPackage(file, code) {
    return Boolean(this.#options.packageMap) && code !== 'ERR_PACKAGE_MAP_EXTERNAL_FILE' && inNodeModules(file)
  }

  /**
   * @param {Resolution} result
   * @param {JestRequest} request
   * @returns {Resolution}
   */
  #finish(result, request) {
    // Jest's resolver would follow the links that this option keeps.
    if (result.type !== 'file' || this.#options.preserveSymlinks) return result
    return { type: 'file', path: this.#next.finalPathOf(result.path, request) }
  }

  /** @param {JestRequest} request */
  #profileFor(request) {
    for (const profile of this.#profiles) if (profile.serves(request)) return profile
    const profile = new Profile(this.#base, this.#options, request)
    this.#profiles.push(profile)
    return profile
  }
}

module.exports = { Search }
