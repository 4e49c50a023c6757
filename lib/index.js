// The public interface, which index.d.ts documents. All that a first synchronous request needs is in this one
// file, since each further file would add a twentieth to the start-up time. The rest is loaded on first use.
// Parentheses around a function make V8 compile it with the file, instead of parsing it twice.
'use strict'

/** @import * as api from '../index.js' */
/** @import { Importer, Kind, Options, Request, Resolution } from '../index.js' */
/** @import { Hidden, Native } from './internals.js' */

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
const { findAnswer } = addon

/** @type {any} */
let madeCalls
const otherCalls = () => (madeCalls ??= addon.otherCalls())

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

/** @type {Hidden['readAnswers']} */
const readAnswers = (text) => text.slice(0, -1).split('\0').map(readAnswer)

/** @type {Hidden['resultOf']} */
const resultOf = (function (answer, specifier, importer) {
  if (answer.type !== 'failure') return answer
  const shortened = specifier.length > 1000 ? `${specifier.slice(0, 200)}...` : specifier
  const message = `Cannot resolve '${shortened}' from ${importer}: ${answer.reason}`
  return Object.freeze({ type: 'error', code: answer.code, message })
})

/** The bits that src/binding/hot.rs reads beside the kind. */
const CACHE_ONLY = 4
const NEW_IMPORTER = 8

/** @type {Hidden['ask']} */
const ask = (function (native, specifier, importer, bits) {
  const { answers } = native
  const isNew = importer !== native.importer
  // A call that throws may or may not have taken the importer.
  if (isNew) native.importer = ''
  const reply = findAnswer(native.handle, specifier, importer, answers.length * 16 + (isNew ? NEW_IMPORTER : 0) + bits)
  if (isNew) native.importer = importer
  if (typeof reply === 'number') return answers[reply]
  if (typeof reply === 'string') return (answers[answers.length] = readAnswer(reply))
  if (reply !== null) return reply
  native.answers = []
  return ask(native, specifier, importer, bits)
})

/** Lets `withOptions` tell the constructor whose options and cache to take. @type {Native | undefined} */
let parent

/** @type {typeof import('./queue.js') | undefined} */
let queue

/** @type {Hidden['nativeOf']} */
let nativeOf

/** @implements {api.Resolver} */
class Resolver {
  /** @type {Native} */
  #native

  /** @param {Options} [options] */
  constructor(options = {}) {
    const sibling = parent
    parent = undefined
    const text = optionsText(options)
    const native = (this.#native = { handle: 0, importer: '', answers: [], lot: undefined })
    try {
      native.handle = addon.open(native, text, hostText(), sibling?.handle)
    } catch (error) {
      throw checks().misuse(/** @type {Error} */ (error).message, 'ERR_INVALID_ARG_VALUE')
    }
  }

  /** @type {(specifier: string, importer: Importer, kind?: Kind) => Resolution} */
  resolveSync(specifier, importer, kind) {
    const file = importerPath(specifier, importer)
    return resultOf(ask(this.#native, specifier, file, kindCode(kind)), specifier, file)
  }

  /** @type {(specifier: string, importer: Importer, kind?: Kind) => Promise<Resolution>} */
  resolve(specifier, importer, kind) {
    return (queue ??= require('./queue.js')).resolve(this.#native, specifier, importer, kind)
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
    return require('./internals.js').explain(this.#native, specifier, importer, kind)
  }

  /** @type {api.Resolver['formatOf']} */
  formatOf(file) {
    return require('./internals.js').inspect(this.#native, 'format', file)
  }

  /** @type {api.Resolver['packageOf']} */
  packageOf(file) {
    return require('./internals.js').inspect(this.#native, 'package', file)
  }

  /** @type {api.Resolver['tsconfigOf']} */
  tsconfigOf(file) {
    return require('./internals.js').inspect(this.#native, 'tsconfig', file)
  }

  /** @type {(options: Options) => Resolver} */
  withOptions(options) {
    parent = this.#native
    return new Resolver(options)
  }

  /** @param {string | readonly string[]} paths */
  invalidate(paths) {
    otherCalls().invalidate(this.#native.handle, checks().absolutePaths(paths))
  }

  refresh() {
    otherCalls().refresh(this.#native.handle)
  }

  clearCache() {
    otherCalls().clearCache(this.#native.handle)
    this.#native.answers = []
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
const hidden = {
  CACHE_ONLY, INFERRED, ask, checks, importerPath, kindCode, nativeOf, optionsText, otherCalls, readAnswer, readAnswers,
  resultOf,
}
Object.defineProperty(Resolver, Symbol.for('resolvent.hidden'), { value: hidden })
