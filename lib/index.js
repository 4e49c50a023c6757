// The public interface, which index.d.ts documents. All that a first synchronous request needs is in this one
// file, since each further file would add a twentieth to the start-up time. The rest is loaded on first use.
// Parentheses around a function make V8 compile it with the file, instead of parsing it twice.
'use strict'

/** @import * as api from '../index.js' */
/** @import { Importer, Kind, Options, Request, Resolution } from '../index.js' */
/** @import { Hidden } from './internals.js' */

const isWindows = process.platform === 'win32'

/** @type {() => typeof import('./addon.js')} */
const loadAddon = (function () {
  const { platform, arch } = process
  const local = { exports: /** @type {any} */ ({}) }
  try {
    process.dlopen(local, `${__dirname}/../resolvent.${platform}-${arch}${platform === 'linux' ? '-gnu' : ''}.node`)
    return local.exports
  } catch {
    return require('./addon.js')
  }
})

const addon = loadAddon()

/** @type {typeof import('./arguments.js') | undefined} */
let loadedChecks
const checks = () => (loadedChecks ??= require('./arguments.js'))

/**
 * Checks the two in the usual case without loading anything, and gives the importer's absolute path.
 * @type {Hidden['importerPath']}
 */
const importerPath = (function (specifier, importer) {
  if (typeof specifier !== 'string') checks().checkSpecifier(specifier)
  const isAbsolute = typeof importer === 'string' && !isWindows && importer.charCodeAt(0) === 47
  return isAbsolute ? importer : checks().absolutePath(importer, 'importer')
})

/** Stands for a kind that the resolver is to infer. */
const INFERRED = 2

/** @param {Kind | undefined} kind */
const kindCode = (kind) =>
  kind === 'import' ? 0 : kind === 'require' ? 1 : kind === undefined ? INFERRED : checks().refuseKind(kind)

/**
 * The options as src/binding/options.rs reads them, with null for whatever JSON cannot hold.
 * @type {Hidden['optionsText']}
 */
const optionsText = (function (options) {
  if (typeof options !== 'object' || options === null || Array.isArray(options)) checks().refuseOptions(options)
  return JSON.stringify(options, function (key) {
    const value = this[key]
    if (value === Infinity) return Number.MAX_VALUE
    const isPlain = typeof value !== 'object' || Array.isArray(value) || {}.toString.call(value) === '[object Object]'
    return isPlain && !['function', 'symbol', 'bigint'].includes(typeof value) ? value : null
  })
})

/** What only the running Node knows. */
const hostText = (function () {
  // It is node:module without the cost of a `require`, unless Jest or a bundler has loaded this file.
  const Module = /** @type {any} */ (module.constructor)
  const { builtinModules, globalPaths = [] } = Module?.builtinModules ? Module : require('node:module')
  let workingDirectory = ''
  try {
    workingDirectory = process.cwd()
  } catch {
    // The folder has been removed.
  }
  const extraBuiltins = builtinModules.join()
  return JSON.stringify({ nodeVersion: process.versions.node, extraBuiltins, globalPaths, workingDirectory })
})

/**
 * The addon answers with a plain path, or else with a JSON array.
 * @type {Hidden['readAnswer']}
 */
const readAnswer = (function (text) {
  if (text[0] !== '[') return Object.freeze({ type: 'file', path: text })
  const [type, first, second] = JSON.parse(text)
  if (type === 'error') return { type: 'failure', code: first, reason: second }
  if (type === 'builtin') return Object.freeze({ type, id: `node:${first}` })
  if (type === 'url') return Object.freeze({ type, url: first })
  return Object.freeze(type === 'file' ? { type, path: first, suffix: second } : { type })
})

/** @type {Hidden['resultOf']} */
const resultOf = (function (answer, specifier, importer) {
  if (answer.type !== 'failure') return answer
  const shortened = specifier.length > 1000 ? `${specifier.slice(0, 200)}...` : specifier
  const message = `Cannot resolve '${shortened}' from ${importer}: ${answer.reason}`
  return Object.freeze({ type: 'error', code: answer.code, message })
})

/** So few requests are quicker without a memo than with the loading of one. */
const REQUESTS_BEFORE_MEMO = 32

/** Lets `withOptions` tell the constructor whose options and cache to take. @type {Resolver | undefined} */
let parent

/** @type {Hidden['nativeOf']} */
let nativeOf

/** @implements {api.Resolver} */
class Resolver {
  /** @type {any} */
  #native
  /** @type {import('./memo.js').Memo | undefined} */
  #memo
  /** Infinite with a `maxAge`, under which nothing is remembered. @type {number} */
  #requestsBeforeMemo
  /** @type {import('./batch.js').Queue | undefined} */
  #queue
  /** Counts the changes reported to any resolver that shares the cache. @type {{ count: number }} */
  #changes
  #changesSeen

  /** @param {Options} [options] */
  constructor(options = {}) {
    const sibling = parent
    parent = undefined
    const text = optionsText(options)
    try {
      this.#native = new addon.NativeResolver(text, hostText(), sibling && sibling.#native)
    } catch (error) {
      throw checks().misuse(/** @type {Error} */ (error).message, 'ERR_INVALID_ARG_VALUE')
    }
    const { maxAge = sibling && sibling.#requestsBeforeMemo === Infinity ? 0 : Infinity } = options
    this.#requestsBeforeMemo = maxAge === Infinity ? REQUESTS_BEFORE_MEMO : Infinity
    this.#changes = sibling ? sibling.#changes : { count: 0 }
    this.#changesSeen = this.#changes.count
  }

  /** @type {(specifier: string, importer: Importer, kind?: Kind) => Resolution} */
  resolveSync(specifier, importer, kind) {
    const file = importerPath(specifier, importer)
    const code = kindCode(kind)
    if (this.#changesSeen !== this.#changes.count) this.#catchUp()
    const memo = this.#memo ?? this.#memoIfDue()
    const answer = memo?.answer(specifier, file, code, 0) ?? readAnswer(this.#native.resolveOnce(specifier, file, code))
    return resultOf(answer, specifier, file)
  }

  /** @type {(specifier: string, importer: Importer, kind?: Kind) => Promise<Resolution>} */
  resolve(specifier, importer, kind) {
    try {
      const file = importerPath(specifier, importer)
      const code = kindCode(kind)
      const queue = (this.#queue ??= new (require('./batch.js').Queue)(this.#native))
      // What needs no disk is answered at once. Behind a request that does, it is cheaper to go along.
      if (queue.waiting.length === 0) {
        if (this.#changesSeen !== this.#changes.count) this.#catchUp()
        const answer = (this.#memo ?? this.#memoIfDue())?.answer(specifier, file, code, 1)
        if (answer !== undefined) return Promise.resolve(resultOf(answer, specifier, file))
      }
      return queue.add(specifier, file, kind)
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

  /** @type {api.Resolver['explain']} */
  explain(specifier, importer, kind) {
    const file = importerPath(specifier, importer)
    const explanation = JSON.parse(this.#native.explain(specifier, file, kindCode(kind)))
    return { ...explanation, resolution: resultOf(readAnswer(explanation.resolution), specifier, file) }
  }

  /** @type {api.Resolver['formatOf']} */
  formatOf(file) {
    return require('./internals.js').inspect(this, 'format', file)
  }

  /** @type {api.Resolver['packageOf']} */
  packageOf(file) {
    return require('./internals.js').inspect(this, 'package', file)
  }

  /** @type {api.Resolver['tsconfigOf']} */
  tsconfigOf(file) {
    return require('./internals.js').inspect(this, 'tsconfig', file)
  }

  /** @type {(options: Options) => Resolver} */
  withOptions(options) {
    parent = this
    return new Resolver(options)
  }

  /** @param {string | readonly string[]} paths */
  invalidate(paths) {
    this.#native.invalidate(checks().absolutePaths(paths))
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

  #memoIfDue() {
    if (this.#requestsBeforeMemo-- > 0) return undefined
    try {
      return (this.#memo = new (require('./memo.js').Memo)(this.#native))
    } catch {
      // The process may be out of file descriptors for now, and the request can do without.
      return undefined
    }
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

  static {
    nativeOf = (resolver) => /** @type {Resolver} */ (resolver).#native
  }
}

exports.Resolver = Resolver

/** @type {typeof api.resolveSync} */
exports.resolveSync = (specifier, importer, options) => oneOff().resolveSync(specifier, importer, options)

/** @type {typeof api.resolve} */
exports.resolve = (specifier, importer, options) => oneOff().resolve(specifier, importer, options)

/** @type {typeof import('./one-off.js') | undefined} */
let loadedOneOff
const oneOff = () => (loadedOneOff ??= require('./one-off.js'))

/** @type {typeof api.check} */
exports.check = (paths, options) => require('./check.js').check(paths, options)

/** @type {typeof api.checkPackage} */
exports.checkPackage = (target, options) => require('./check.js').checkPackage(target, options)

// For the rest of lib/.
/** @type {Hidden} */
const hidden = { INFERRED, addon, checks, importerPath, kindCode, nativeOf, optionsText, readAnswer, resultOf }
Object.defineProperty(Resolver, Symbol.for('resolvent.hidden'), { value: hidden })
