// Finds the code that an import loads. The plugins say neither where it will run, nor whether it was `import` or
// `require`, so a module counts as found if any of these finds it.
'use strict'

const path = require('node:path')
const { NO_ALIASES, aliasTargetsOf, configOf, exportedEntryOf, unlessItFails } = require('../shared.js')

/** @import { Options, Resolution, Resolver } from '../../../index.js' */
/** @import { Disk } from './disk.js' */
/** @import { Request } from './lookup.js' */

const TYPESCRIPT = /\.(?:[cm]?ts|tsx)$/
const FROM_NODE_MODULES = /(?<=[\\/])node_modules[\\/].*/

/** What the plugins' own resolvers let a JavaScript project leave out. tsc would not. */
const UNTYPED_EXTENSIONS = ['.js', '.jsx', '.mjs', '.cjs', '.ts', '.tsx', '.json', '.node']
const OTHER_CONDITIONS = ['browser', 'node-addons', 'module', 'module-sync']

class CodeFinder {
  #resolver
  #options
  #disk
  /** @type {Resolver | undefined} */
  #untyped
  /** @type {Resolver | undefined} */
  #withOtherConditions
  /** @type {Resolver | undefined} */
  #withoutAliases
  /** By the options of a bundler's build, as JSON. @type {Map<string, Resolver>} */
  #builds = new Map()

  /**
   * @param {Resolver} resolver
   * @param {Options} options The user's.
   * @param {Disk} disk
   */
  constructor(resolver, options, disk) {
    this.#resolver = resolver
    this.#options = options
    this.#disk = disk
  }

  /**
   * The plugins share an answer among the files of a folder, so JavaScript next to TypeScript counts as typed,
   * and so does a package that a TypeScript project has installed.
   * @param {Request} request
   */
  isTyped({ importer, folder }) {
    return TYPESCRIPT.test(importer) || this.#disk.remember(this, folder, () => {
      const config = configOf(this.#resolver, (folder + path.sep).replace(FROM_NODE_MODULES, ''))
      return config !== undefined && path.basename(config.path) !== 'jsconfig.json'
    })
  }

  /** @param {Request} request */
  find(request) {
    const { source, importer, kind } = request
    const { conditions = [], extensions = UNTYPED_EXTENSIONS, platform } = this.#options
    const typed = this.isTyped(request)
    const resolver = typed ? this.#resolver : (this.#untyped ??= this.#resolver.withOptions({ extensions }))
    const found = resolver.resolveSync(source, importer, kind)
    if (!isUnderOtherCondition(found)) return found

    const added = platform ? [] : OTHER_CONDITIONS
    this.#withOtherConditions ??= this.#resolver.withOptions({ conditions: [...conditions, ...added] })
    return resolveAsEitherKind(this.#withOtherConditions, request)
  }

  /**
   * What only the project's bundler finds, such as a file in Vite's public folder or React Native's `a.ios.js`.
   * @param {Request} request
   * @returns {Resolution | undefined}
   */
  findAsBundler(request) {
    for (const build of this.#buildsFor(request.importer)) {
      const found = resolveAsEitherKind(build, request)
      if (found.type === 'file' || found.type === 'ignored') return found
    }
    return undefined
  }

  /**
   * The entry of a library that has only `exports`, where an alias names its folder.
   * @param {Request} request
   * @returns {Resolution | undefined}
   */
  findAsLibrary({ source, importer, kind }) {
    for (const target of aliasTargetsOf(this.#resolver, source, importer)) {
      this.#withoutAliases ??= this.#resolver.withOptions(NO_ALIASES)
      const entry = exportedEntryOf(this.#withoutAliases, target.path, kind)
      if (entry) return { type: 'file', path: entry }
    }
    return undefined
  }

  /** @param {string} importer */
  #buildsFor(importer) {
    const builds = unlessItFails(() => this.#resolver.bundlerOf(importer))?.builds ?? []
    return builds.map((build) => {
      const key = JSON.stringify(build)
      let resolver = this.#builds.get(key)
      if (!resolver) this.#builds.set(key, (resolver = this.#resolver.withOptions(merged(this.#options, build))))
      return resolver
    })
  }
}

/**
 * The user's options come first, and the bundler's add to them.
 * @param {Options} user
 * @param {Options} build
 * @returns {Options}
 */
function merged(user, build) {
  const joined = (/** @type {'conditions' | 'extensions' | 'mainFields' | 'modules' | 'roots'} */ name) =>
    (user[name] && build[name] ? [...new Set([...user[name], ...build[name]])] : user[name] ?? build[name])
  return {
    ...build,
    platform: user.platform ?? build.platform,
    conditions: joined('conditions'),
    extensions: joined('extensions'),
    mainFields: joined('mainFields'),
    modules: joined('modules'),
    roots: joined('roots'),
    // The first key that matches counts, so the user's keys are spread first for their place and last for their value.
    alias: { ...user.alias, ...build.alias, ...user.alias },
    extensionAlias: build.extensionAlias ? { ...build.extensionAlias, ...user.extensionAlias } : user.extensionAlias,
  }
}

/**
 * @param {Resolver} resolver
 * @param {Request} request
 */
function resolveAsEitherKind(resolver, { source, importer, kind }) {
  const found = resolver.resolveSync(source, importer, kind)
  return kind || !isUnderOtherCondition(found) ? found : resolver.resolveSync(source, importer, 'require')
}

/** @param {Resolution} resolution */
function isUnderOtherCondition(resolution) {
  if (resolution.type !== 'error') return false
  return resolution.code === 'ERR_PACKAGE_PATH_NOT_EXPORTED' || resolution.code === 'ERR_PACKAGE_IMPORT_NOT_DEFINED'
}

module.exports = { CodeFinder, TYPESCRIPT }
