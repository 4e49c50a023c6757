// The public interface, which index.d.ts documents. All that a first synchronous request needs is in this one
// file, since each further file would add a twentieth to the start-up time. The rest is loaded on first use.
'use strict'

/** @import * as api from '../index.js' */
/** @import { Importer, Kind, Options, Request, Resolution } from '../index.js' */
/** @import { Answer, Hidden } from './internals.js' */

const isWindows = process.platform === 'win32'

/** @returns {typeof import('./addon.js')} */
function loadAddon() {
  const { platform, arch } = process
  const local = { exports: /** @type {any} */ ({}) }
  try {
    process.dlopen(local, `${__dirname}/../resolvent.${platform}-${arch}${platform === 'linux' ? '-gnu' : ''}.node`)
    return local.exports
  } catch {
    return require('./addon.js')
  }
}

const addon = loadAddon()
const [findOrigin, findAnswer] = addon.hotCalls()

/** @type {typeof import('./arguments.js') | undefined} */
let loadedChecks
const checks = () => (loadedChecks ??= require('./arguments.js'))

/**
 * Checks the two in the usual case without loading anything, and gives the importer's absolute path.
 * @param {string} specifier
 * @param {Importer} importer
 */
function importerPath(specifier, importer) {
  if (typeof specifier !== 'string') checks().checkSpecifier(specifier)
  const isAbsolute = typeof importer === 'string' && !isWindows && importer.charCodeAt(0) === 47
  return isAbsolute ? importer : checks().absolutePath(importer, 'importer')
}

/** Stands for a kind that the resolver is to infer. */
const INFERRED = 2

/** @param {Kind | undefined} kind */
const kindCode = (kind) =>
  kind === 'import' ? 0 : kind === 'require' ? 1 : kind === undefined ? INFERRED : checks().refuseKind(kind)

/**
 * The options as src/binding/options.rs reads them, with null for whatever JSON cannot hold.
 * @param {unknown} options
 */
function optionsText(options) {
  if (typeof options !== 'object' || options === null || Array.isArray(options)) checks().refuseOptions(options)
  return JSON.stringify(options, function (key) {
    const value = this[key]
    if (value === Infinity) return Number.MAX_VALUE
    const isPlain = typeof value !== 'object' || Array.isArray(value) || {}.toString.call(value) === '[object Object]'
    return isPlain && !['function', 'symbol', 'bigint'].includes(typeof value) ? value : null
  })
}

/** What only the running Node knows. */
function hostText() {
  const { builtinModules, globalPaths = [] } = /** @type {any} */ (require('node:module'))
  let workingDirectory = ''
  try {
    workingDirectory = process.cwd()
  } catch {
    // The folder has been removed.
  }
  const extraBuiltins = builtinModules.filter((/** @type {string} */ name) => name.startsWith('node:'))
  return JSON.stringify({ nodeVersion: process.versions.node, extraBuiltins, globalPaths, workingDirectory })
}

/**
 * The addon answers with a plain path, or else with a JSON array.
 * @param {string} text
 * @returns {Answer}
 */
function readAnswer(text) {
  if (text[0] !== '[') return Object.freeze({ type: 'file', path: text })
  const [type, first, second] = JSON.parse(text)
  if (type === 'error') return { type: 'failure', code: first, reason: second }
  if (type === 'builtin') return Object.freeze({ type, id: `node:${first}` })
  if (type === 'url') return Object.freeze({ type, url: first })
  return Object.freeze(type === 'file' ? { type, path: first, suffix: second } : { type })
}

/** @type {Hidden['resultOf']} */
function resultOf(answer, specifier, importer) {
  if (answer.type !== 'failure') return answer
  const shortened = specifier.length > 1000 ? `${specifier.slice(0, 200)}...` : specifier
  const message = `Cannot resolve '${shortened}' from ${importer}: ${answer.reason}`
  return Object.freeze({ type: 'error', code: answer.code, message })
}

/** Bounds the memo of a process that is asked ever new things, such as specifiers with a timestamp. */
const MOST_ENTRIES = 2_000_000

/** The bit of an origin that says that it holds for every file of the same folder and extension. */
const SHARED = 4

/**
 * Remembers answers, so that a repeated request does not cross into the addon. Importers that must get equal
 * answers share an origin, which the addon numbers. A slot is an origin and a kind.
 */
class Memo {
  /** 8 times the origin, plus SHARED, plus the static kind. @type {Map<string, number>} */
  #origins = new Map()
  /** @type {(Map<string, Answer> | undefined)[]} */
  #slots = []
  /** By the addon's numbers. @type {Answer[]} */
  #answers = []
  #entries = 0
  #lastImporter = ''
  #lastOrigin = 0
  /** Where the last origin is shared: the folder, with its separator, and the extension. */
  #folder = ''
  #extension = ''
  #native
  #handle

  /** @param {any} native */
  constructor(native) {
    this.#native = native
    this.#handle = native.handle()
  }

  /**
   * Gives nothing where the answer must not be remembered or, if `cacheOnly` is 1, would need the disk.
   * @type {(specifier: string, importer: string, kind: number, cacheOnly: number) => Answer | undefined}
   */
  answer(specifier, importer, kind, cacheOnly) {
    let origin = this.#lastOrigin
    if (importer !== this.#lastImporter || (kind === INFERRED && (origin & 3) === INFERRED)) {
      origin = this.#originOf(importer, kind === INFERRED, cacheOnly)
      if (origin < 0) return undefined
      this.#lastImporter = importer
      this.#lastOrigin = origin
    }

    const slot = (origin >> 3) * 2 + (kind === INFERRED ? origin & 3 : kind)
    const known = (this.#slots[slot] ??= new Map())
    let answer = known.get(specifier)
    if (answer !== undefined) return answer

    const reply = findAnswer(this.#handle, specifier, slot * 2 + cacheOnly)
    if (typeof reply === 'number') answer = this.#answers[reply]
    else if (typeof reply === 'string') this.#answers.push((answer = readAnswer(reply)))
    else return undefined
    known.set(specifier, answer)
    if (this.#entries++ > MOST_ENTRIES) this.#startOver()
    return answer
  }

  /** @type {(importer: string, needsKind: boolean, cacheOnly: number) => number} */
  #originOf(importer, needsKind, cacheOnly) {
    // Files come folder by folder, and comparing a path costs far less than hashing it.
    const isNeighbour =
      this.#extension !== '' &&
      importer.endsWith(this.#extension) &&
      importer.slice(0, this.#folder.length) === this.#folder &&
      !importer.includes('/', this.#folder.length) &&
      !(isWindows && importer.includes('\\', this.#folder.length))
    let origin = (isNeighbour ? this.#lastOrigin : this.#origins.get(importer)) ?? -1
    if (origin < 0 || (needsKind && (origin & 3) === INFERRED)) {
      if (this.#entries++ > MOST_ENTRIES) this.#startOver()
      origin = findOrigin(this.#handle, importer, (needsKind ? 2 : 0) + cacheOnly) ?? -1
      if (origin < 0) return origin
      this.#origins.set(importer, origin)
      while (this.#slots.length <= (origin >> 3) * 2) this.#slots.push(undefined, undefined)
    } else if (isNeighbour) return origin

    this.#extension = ''
    if (origin & SHARED) {
      const name = Math.max(importer.lastIndexOf('/'), isWindows ? importer.lastIndexOf('\\') : 0) + 1
      const dot = importer.lastIndexOf('.')
      this.#folder = importer.slice(0, name)
      if (dot >= name && dot < importer.length - 1) this.#extension = importer.slice(dot)
    }
    return origin
  }

  /** Drops what the changes reported since the last call have outdated. */
  catchUp() {
    const outdated = this.#native.catchUp()
    if (outdated === null) return this.#startOver()
    for (const origin of outdated) this.#slots[origin * 2] = this.#slots[origin * 2 + 1] = undefined
  }

  #startOver() {
    this.#native.startOver()
    this.#origins = new Map()
    this.#slots = []
    this.#answers = []
    this.#entries = 0
    this.#lastImporter = this.#extension = ''
  }
}

/** Lets `withOptions` tell the constructor whose options and cache to take. @type {Resolver | undefined} */
let parent

/** @type {Hidden['nativeOf']} */
let nativeOf

/** @implements {api.Resolver} */
class Resolver {
  /** @type {any} */
  #native
  /** Absent with a `maxAge`. @type {Memo | undefined} */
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
    const text = optionsText(options)
    try {
      this.#native = new addon.NativeResolver(text, hostText(), sibling && sibling.#native)
    } catch (error) {
      throw checks().misuse(/** @type {Error} */ (error).message, 'ERR_INVALID_ARG_VALUE')
    }
    const remembers = options.maxAge === undefined ? !sibling || sibling.#memo : options.maxAge === Infinity
    this.#memo = remembers ? new Memo(this.#native) : undefined
    this.#changes = sibling ? sibling.#changes : { count: 0 }
    this.#changesSeen = this.#changes.count
  }

  /** @type {(specifier: string, importer: Importer, kind?: Kind) => Resolution} */
  resolveSync(specifier, importer, kind) {
    const file = importerPath(specifier, importer)
    const code = kindCode(kind)
    if (this.#changesSeen !== this.#changes.count) this.#catchUp()
    const answer =
      this.#memo?.answer(specifier, file, code, 0) ?? readAnswer(this.#native.resolveOnce(specifier, file, code))
    return resultOf(answer, specifier, file)
  }

  /** @type {(specifier: string, importer: Importer, kind?: Kind) => Promise<Resolution>} */
  resolve(specifier, importer, kind) {
    try {
      const file = importerPath(specifier, importer)
      const code = kindCode(kind)
      const queue = (this.#queue ??= new (require('./batch.js').Queue)(this.#native))
      // What needs no disk is answered at once. Behind a request that does, it is cheaper to go along.
      if (queue.isEmpty) {
        if (this.#changesSeen !== this.#changes.count) this.#catchUp()
        const answer = this.#memo?.answer(specifier, file, code, 1)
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

// For internals.js alone.
/** @type {Hidden} */
const hidden = { addon, importerPath, kindCode, nativeOf, optionsText, readAnswer, resultOf }
Object.defineProperty(Resolver, Symbol.for('resolvent.hidden'), { value: hidden })
