// The Resolver class. index.d.ts documents it.
'use strict'

const { NativeResolver } = require('./addon.js')
const { absolutePath, checkSpecifier, kindCode, misuse, shown } = require('./arguments.js')
const { Memo } = require('./memo.js')
const { checkOptions, nativeOptions } = require('./options.js')
const { readAnswer, resultOf } = require('./results.js')

/** @import * as api from '../index.js' */
/** @import { Importer, Kind, Options, Request, Resolution } from '../index.js' */

/** Lets `withOptions` tell the constructor whose options and cache to take. @type {Resolver | undefined} */
let parent

/**
 * What the adapters need and users are not promised.
 * @type {(resolver: api.Resolver) => {
 *   pathsCandidates(specifier: string, importer: Importer): string[],
 *   isListed(file: Importer): boolean,
 *   references(file: Importer): string[],
 *   ownerBelow(config: string, file: Importer): string | undefined,
 * }}
 */
let internals

/** @implements {api.Resolver} */
class Resolver {
  #settings
  #native
  /** Absent with a `maxAge`. */
  #memo
  /** @type {import('./batch.js').Queue | undefined} */
  #queue
  /** Counts the changes reported to any resolver that shares the cache. @type {{ count: number }} */
  #changes
  #changesSeen

  /** @param {Options} [options] */
  constructor(options = {}) {
    const sibling = parent
    parent = undefined
    this.#settings = checkOptions(options, sibling ? sibling.#settings : {})
    try {
      this.#native = new NativeResolver(nativeOptions(this.#settings), sibling && sibling.#native)
    } catch (error) {
      throw misuse(/** @type {Error} */ (error).message, 'ERR_INVALID_ARG_VALUE')
    }
    this.#memo = (this.#settings.maxAge ?? Infinity) === Infinity ? new Memo(this.#native) : undefined
    this.#changes = sibling ? sibling.#changes : { count: 0 }
    this.#changesSeen = this.#changes.count
  }

  /**
   * @param {string} specifier
   * @param {Importer} importer
   * @param {Kind} [kind]
   * @returns {Resolution}
   */
  resolveSync(specifier, importer, kind) {
    checkSpecifier(specifier)
    const file = absolutePath(importer, 'importer')
    const code = kindCode(kind)
    if (this.#changesSeen !== this.#changes.count) this.#catchUp()
    const answer =
      this.#memo?.answer(specifier, file, code, false) ?? readAnswer(this.#native.resolveOnce(specifier, file, code))
    return resultOf(answer, specifier, file)
  }

  /**
   * @param {string} specifier
   * @param {Importer} importer
   * @param {Kind} [kind]
   * @returns {Promise<Resolution>}
   */
  resolve(specifier, importer, kind) {
    try {
      checkSpecifier(specifier)
      const file = absolutePath(importer, 'importer')
      const code = kindCode(kind)
      const queue = (this.#queue ??= new (require('./batch.js').Queue)(this.#native))
      // What needs no disk is answered at once. Behind a request that does, it is cheaper to go along.
      if (queue.isEmpty) {
        if (this.#changesSeen !== this.#changes.count) this.#catchUp()
        const answer = this.#memo?.answer(specifier, file, code, true)
        if (answer !== undefined) return Promise.resolve(resultOf(answer, specifier, file))
      }
      return queue.add(specifier, file, code)
    } catch (error) {
      return Promise.reject(error)
    }
  }

  /** @param {readonly Request[]} requests */
  resolveManySync(requests) {
    return require('./batch.js').resolveManySync(this.#native, requests)
  }

  /** @param {readonly Request[]} requests */
  resolveMany(requests) {
    return require('./batch.js').resolveMany(this.#native, requests)
  }

  /**
   * @param {string} specifier
   * @param {Importer} importer
   * @param {Kind} [kind]
   * @returns {api.Explanation}
   */
  explain(specifier, importer, kind) {
    checkSpecifier(specifier)
    const file = absolutePath(importer, 'importer')
    const explanation = JSON.parse(this.#native.explain(specifier, file, kindCode(kind)))
    return { ...explanation, resolution: resultOf(readAnswer(explanation.resolution), specifier, file) }
  }

  /** @type {api.Resolver['formatOf']} */
  formatOf(file) {
    return this.#inspect('format', file)
  }

  /** @type {api.Resolver['packageOf']} */
  packageOf(file) {
    return this.#inspect('package', file)
  }

  /** @type {api.Resolver['tsconfigOf']} */
  tsconfigOf(file) {
    return this.#inspect('tsconfig', file)
  }

  /**
   * @param {Options} options
   * @returns {Resolver}
   */
  withOptions(options) {
    parent = this
    return new Resolver(options)
  }

  /** @param {string | readonly string[]} paths */
  invalidate(paths) {
    if (typeof paths !== 'string' && !Array.isArray(paths) && !(paths instanceof URL)) {
      throw misuse(`the paths must be a string or an array of strings, not ${shown(paths)}`)
    }
    this.#native.invalidate([paths].flat().map((path) => absolutePath(path, 'path')))
    this.#noteChange()
  }

  refresh() {
    this.#native.refresh()
    this.#noteChange()
  }

  clearCache() {
    this.#native.clearCache()
    this.#noteChange()
  }

  /** The other resolvers of the cache catch up when they are next asked. */
  #noteChange() {
    this.#changes.count++
    this.#catchUp()
  }

  #catchUp() {
    this.#changesSeen = this.#changes.count
    this.#memo?.catchUp()
  }

  /**
   * @param {string} question
   * @param {Importer} file
   */
  #inspect(question, file, detail = '') {
    const path = absolutePath(file, 'file')
    const { value, code, reason } = JSON.parse(this.#native.inspect(question, path, detail))
    if (code) throw Object.assign(new Error(`Cannot inspect ${path}: ${reason}`), { code })
    return value ?? undefined
  }

  static {
    internals = (given) => {
      const resolver = /** @type {Resolver} */ (given)
      return {
        pathsCandidates: (specifier, importer) => resolver.#inspect('pathsCandidates', importer, specifier),
        isListed: (file) => resolver.#inspect('isListed', file),
        references: (file) => resolver.#inspect('references', file),
        ownerBelow: (config, file) => resolver.#inspect('ownerBelow', file, absolutePath(config, 'config')),
      }
    }
  }
}

module.exports = { Resolver, internals }
