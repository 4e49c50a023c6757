// Turns the settings that Jest sends with each request into resolvers.
'use strict'

const { nodeOptions } = require('../../index.js')
const { isNamedAlias } = require('../alias-targets.js')
const { aliasTargetsOf } = require('../shared.js')
const { importersIn } = require('./importers.js')

/** @import { JestRequest } from '../../../jest.js' */
/** @import { AliasTarget, Kind, Options, Resolver } from '../../../index.js' */
/** @import { Importer } from './importers.js' */

/** What Jest assumes where it sends no conditions, as for the entries of its config. */
const NODE_REQUIRE = ['require', 'node']

/** The resolvers for one set of Jest's settings, each with more rules than the last. Each is made on first use. */
class Profile {
  #base
  #options
  #request
  /** @type {Resolver | undefined} */
  #likeJest
  /** @type {Resolver | undefined} */
  #withAliases
  /** @type {Resolver | undefined} */
  #withWholeTsconfig
  /** @type {Resolver | undefined} */
  #uncached
  /** By folder. @type {Map<string, Importer[]>} */
  #importers = new Map()
  /** By config and specifier. @type {Map<string, AliasTarget[]>} */
  #namedTargets = new Map()

  /**
   * @param {Resolver} base Has the user's options, and the cache.
   * @param {Options} options The user's.
   * @param {JestRequest} request
   */
  constructor(base, options, request) {
    this.#base = base
    this.#options = options
    this.#request = { ...request }
    /** @type {Kind} */
    this.kind = request.conditions?.includes('import') ? 'import' : 'require'
  }

  /**
   * Whether a request has this profile's settings. Jest makes some of the arrays anew for each request.
   * @param {JestRequest} request
   */
  serves(request) {
    const own = this.#request
    return own.rootDir === request.rootDir
      && haveSameItems(own.conditions, request.conditions)
      && haveSameItems(own.extensions, request.extensions)
      && haveSameItems(own.moduleDirectory, request.moduleDirectory)
      && haveSameItems(own.paths, request.paths)
      && isJest30(own) === isJest30(request)
  }

  /** @param {string} folder */
  importersIn(folder) {
    let importers = this.#importers.get(folder)
    if (!importers) this.#importers.set(folder, (importers = importersIn(this.withAliases, folder)))
    return importers
  }

  /**
   * Where a key of `paths` sends a specifier.
   * @param {string} specifier
   * @param {Importer} importer
   */
  namedTargetsOf(specifier, importer) {
    const key = `${importer.config}\0${specifier}`
    let targets = this.#namedTargets.get(key)
    if (!targets) {
      targets = aliasTargetsOf(this.withAliases, specifier, importer.path).filter(isNamedAlias)
      this.#namedTargets.set(key, targets)
    }
    return targets
  }

  forgetConfigs() {
    this.#importers.clear()
    this.#namedTargets.clear()
  }

  /** Stands in for Jest's default resolver, where options change its rules or a wrapper has taken it away. */
  get likeJest() {
    return (this.#likeJest ??= this.#derive({
      extensions: this.#request.extensions ?? (isJest30(this.#request) ? ['.js', '.json', '.node'] : ['.js']),
      extensionAlias: {},
    }, { tsconfig: false, compilerOptions: {} }))
  }

  /** Adds what moduleNameMapper was kept for: the tsconfig's aliases, and `.js` for `.ts`. */
  get withAliases() {
    return (this.#withAliases ??= this.#derive(
      { extensionAlias: extensionAliases(this.#request.extensions) },
      { compilerOptions: { ...this.#options.compilerOptions, customConditions: [], moduleSuffixes: [] } },
    ))
  }

  /** Adds the rest of the tsconfig, which leads to the sources of a package that is not built. */
  get withWholeTsconfig() {
    return (this.#withWholeTsconfig ??= this.#derive({}, {}))
  }

  /** Like `withAliases`, but reads the disk each time. */
  get uncached() {
    return (this.#uncached ??= this.withAliases.withOptions({ maxAge: 0 }))
  }

  /**
   * @param {Options} defaults The user's options replace these.
   * @param {Options} overrides These replace the user's options.
   */
  #derive(defaults, overrides) {
    const request = this.#request
    const given = Object.fromEntries(Object.entries(this.#options).filter(([, value]) => value !== undefined))
    const common = {
      conditions: [...request.conditions ?? NODE_REQUIRE, ...given.conditions ?? []],
      modulePaths: [...request.paths ?? [], ...given.modulePaths ?? []],
      preserveSymlinks: given.preserveSymlinks ?? (isJest30(request) && nodeOptions().preserveSymlinks),
    }
    if ((given.mode ?? 'bundler') !== 'bundler') return this.#base.withOptions(common)
    /** @type {Options} */
    const fromJest = {
      platform: 'neutral',
      projectRoot: request.rootDir ?? process.cwd(),
      extensions: request.extensions,
      modules: haveSameItems(request.moduleDirectory, ['node_modules']) ? undefined : request.moduleDirectory,
      roots: isJest30(request) && request.rootDir ? [request.rootDir] : undefined,
    }
    // `undefined` keeps the base's value, whose relative paths were made absolute when it was given.
    const inherited = Object.fromEntries(Object.keys(given).map((name) => [name, undefined]))
    return this.#base.withOptions({ ...fromJest, ...defaults, ...inherited, ...common, ...overrides })
  }
}

/** @param {JestRequest} request */
const isJest30 = (request) => request.defaultAsyncResolver !== undefined

/**
 * The file as written comes first, so that an alias and a relative path to it load one module.
 * Its sources follow in Jest's order, with platform variants such as `.ios.ts`.
 * @param {readonly string[]} extensions
 */
function extensionAliases(extensions = []) {
  /** @type {(written: string, ...sources: string[]) => [string, string[]]} */
  const entry = (written, ...sources) => {
    const listed = extensions.filter((extension) => [written, ...sources].some((end) => extension.endsWith(end)))
    return [written, [...new Set([written, ...listed, ...sources])]]
  }
  return Object.fromEntries([
    entry('.js', '.ts', '.tsx', '.jsx'),
    entry('.jsx', '.tsx', '.ts'),
    entry('.mjs', '.mts'),
    entry('.cjs', '.cts'),
  ])
}

/**
 * @param {readonly string[] | undefined} a
 * @param {readonly string[] | undefined} b
 */
function haveSameItems(a, b) {
  if (a === b) return true
  if (!a || !b || a.length !== b.length) return false
  for (let index = 0; index < a.length; index++) if (a[index] !== b[index]) return false
  return true
}

module.exports = { Profile }
