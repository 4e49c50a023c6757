// The public interface, which index.d.ts documents. Start-up time grows with each file and each line of code, so
// this holds all that a usual synchronous request needs, and nothing else. The rest is loaded on first use.
// Parentheses around a function make V8 compile it with the file, instead of parsing it twice.
'use strict'

/** @import * as api from '../index.js' */
/** @import { Importer, Kind, Options, Request, Resolution } from '../index.js' */
/** @import { Hidden, Native } from './internals.js' */

const { platform } = process
const addon = { exports: /** @type {typeof import('./addon.js')} */ ({}) }
try {
  const abi = platform === 'linux' ? '-gnu' : ''
  process.dlopen(addon, `${__dirname}/../resolvent.${platform}-${process.arch}${abi}.node`)
} catch {
  addon.exports = require('./addon.js')
}
const { open, findAnswer, otherCalls } = addon.exports

/** @type {typeof import('./arguments.js') | undefined} */
let loadedChecks
/** @type {typeof import('./queue.js') | undefined} */
let loadedQueue
/** @type {typeof import('./one-off.js') | undefined} */
let loadedOneOff
/** @type {Hidden['calls']} */
let loadedCalls
/** Lets `withOptions` tell the constructor whose options and cache to take. @type {Native | undefined} */
let parent

function calls() {
  return (loadedCalls ??= otherCalls())
}

function checks() {
  return (loadedChecks ??= require('./arguments.js'))
}

/** @type {Hidden['optionsText']} */
const optionsText = (function (options) {
  if (options?.constructor !== Object) checks().checkOptions(options)
  return JSON.stringify(options, (function (key) {
    const value = this[key]
    if (typeof value === 'string' || typeof value === 'boolean' || value === undefined) return value
    const isPlain = value?.constructor === Object ? !value[Symbol.toStringTag] : Array.isArray(value)
    return isPlain ? value : checks().forJson(value)
  }))
})

/** What only the running Node knows, as src/binding/options.rs reads it. */
const hostText = (function () {
  // It is node:module without the cost of a `require`, unless Jest or a bundler has loaded this file.
  const loader = /** @type {any} */ (module.constructor)
  const { builtinModules, globalPaths = [] } = loader?.builtinModules ? loader : require('node:module')
  const nodeVersion = process.versions.node
  // Older releases list none of the builtins that need `node:`, and the addon knows the others.
  const extraBuiltins = parseInt(nodeVersion) > 22 ? builtinModules.join() : ''
  let workingDirectory = ''
  try {
    workingDirectory = process.cwd()
  } catch {
    // The folder has been removed.
  }
  return `${nodeVersion}\0${extraBuiltins}\0${workingDirectory}\0${globalPaths.join('\0')}`
})

/** @type {(options: Options) => Native} */
const openNative = (function (options) {
  const sibling = parent
  parent = undefined
  const text = optionsText(options)
  /** @type {Native} */
  const native = { handle: 0, importer: '', answers: [], lot: undefined }
  try {
    native.handle = open(native, text, hostText(), sibling?.handle)
  } catch (error) {
    checks().refuseValue(error)
  }
  return native
})

/** @type {Hidden['ask']} */
const ask = (function (native, specifier, importer, kind, bits) {
  const isUsual = typeof specifier === 'string' && typeof importer === 'string' && importer[0] === '/'
  const file = isUsual && platform !== 'win32' ? importer : checks().importerOf(specifier, importer)
  const code = kind === 'import' ? 0 : kind === 'require' ? 1 : kind === undefined ? 2 : checks().kindCode(kind)
  const { answers } = native
  const isNew = file !== native.importer
  // A call that throws may or may not have taken the importer.
  if (isNew) native.importer = ''
  const reply = findAnswer(native.handle, specifier, file, answers.length * 16 + (isNew ? 8 : 0) + bits + code)
  if (isNew) native.importer = file
  if (reply === null) {
    native.answers = []
    return ask(native, specifier, file, kind, bits)
  }
  if (reply === undefined) return reply
  const answer = typeof reply === 'number' ? answers[reply] : (answers[answers.length] = readAnswer(reply))
  return answer.type === 'failure' ? resultOf(answer, specifier, file) : answer
})

/** @type {Hidden['readAnswer']} */
const readAnswer = (function (text) {
  return Object.freeze(text[0] === '{' ? JSON.parse(text) : { type: 'file', path: text })
})

/** @type {Hidden['resultOf']} */
function resultOf(answer, specifier, importer) {
  if (answer.type !== 'failure') return answer
  const shortened = specifier.length > 1000 ? `${specifier.slice(0, 200)}...` : specifier
  const message = `Cannot resolve '${shortened}' from ${importer}: ${answer.reason}`
  return Object.freeze({ type: 'error', code: answer.code, message })
}

/** @implements {api.Resolver} */
class Resolver {
  /** @type {Native} */
  #native

  /** @param {Options} [options] */
  constructor(options = {}) {
    this.#native = openNative(options)
  }

  /** @type {(specifier: string, importer: Importer, kind?: Kind) => Resolution} */
  resolveSync(specifier, importer, kind) {
    return ask(this.#native, specifier, importer, kind, 0)
  }

  /** @type {(specifier: string, importer: Importer, kind?: Kind) => Promise<Resolution>} */
  resolve(specifier, importer, kind) {
    return (loadedQueue ??= require('./queue.js')).resolve(this.#native, specifier, importer, kind)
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
    calls().invalidate(this.#native.handle, checks().absolutePaths(paths))
  }

  refresh() {
    calls().refresh(this.#native.handle)
  }

  clearCache() {
    calls().clearCache(this.#native.handle)
    this.#native.answers = []
  }

  /** For the rest of lib/. @returns {Hidden} */
  static [Symbol.for('resolvent.hidden')]() {
    return {
      KINDS: new Map().set('import', 0).set('require', 1).set(undefined, 2),
      ROOT: platform === 'win32' ? -1 : 47,
      calls: calls(),
      nativeOf: (resolver) => /** @type {Resolver} */ (resolver).#native,
      readAnswers: (text) => text.slice(0, -1).split('\0').map(readAnswer),
      ask, checks, optionsText, readAnswer, resultOf,
    }
  }
}

/** @type {typeof api.resolveSync} */
function resolveSync(specifier, importer, options) {
  return (loadedOneOff ??= require('./one-off.js')).resolveSync(specifier, importer, options)
}

/** @type {typeof api.resolve} */
function resolve(specifier, importer, options) {
  return (loadedOneOff ??= require('./one-off.js')).resolve(specifier, importer, options)
}

/** @type {typeof api.check} */
function check(paths, options) {
  return require('./check.js').check(paths, options)
}

/** @type {typeof api.checkPackage} */
function checkPackage(target, options) {
  return require('./check.js').checkPackage(target, options)
}

module.exports = { Resolver, check, checkPackage, resolve, resolveSync }
