// Gathers the single asynchronous requests of one tick, and sends them to the addon in lots.
// With thousands in flight, most of the time goes to garbage, so a request allocates nothing but its promise.
'use strict'

/** @import { Importer, Kind, Resolution } from '../index.js' */
/** @import { Hidden, Native, Reply } from './internals.js' */

/** As in batch.js, this saves loading internals.js. @type {Hidden} */
const hidden = /** @type {any} */ (require('./index.js').Resolver)[Symbol.for('resolvent.hidden')]()
const { KINDS, ROOT, ask, calls, checks, readAnswers, resultOf } = hidden

/** As in src/binding/hot.rs. */
const CACHE_ONLY = 4

/** Lots grow within a tick, so that the addon starts on the first while the rest are being gathered. */
const FIRST_REQUESTS = 32
const MOST_REQUESTS = 2048
/** Keeps the text of a lot, and that of its answers, well below the longest string that V8 allows. */
const MOST_CHARACTERS = 1 << 24

/** Requests that cross into the addon together. Each has two places in `parts` and in `sizes`. */
class Lot {
  /**
   * @param {Native} native
   * @param {number} requests How many it can hold.
   */
  constructor(native, requests) {
    this.native = native
    /** The importer, unless it is that of the request before, and the specifier. @type {string[]} */
    this.parts = new Array(requests * 2)
    /** As src/binding/batch.rs reads them. */
    this.sizes = new Uint32Array(requests * 2)
    this.end = 0
    this.characters = 0
    this.importer = ''
    /** @type {(reply: Promise<Reply>) => void} */
    let settle = () => {}
    /** @type {Promise<Reply>} */
    const replied = new Promise((resolve) => (settle = resolve))
    this.settle = settle
    this.results = replied.then((reply) => new Results(this, reply))
  }

  /** It is async so that whatever goes wrong rejects the requests. @returns {Promise<Reply>} */
  async send() {
    return calls.batch(this.native.handle, this.parts.join(''), this.sizes.subarray(0, this.end), false)
  }
}

class Results {
  /**
   * @param {Lot} lot
   * @param {Reply} reply
   */
  constructor({ native, parts }, [text, numbers]) {
    calls.reportMemory(native.handle)
    this.parts = parts
    this.answers = readAnswers(text)
    this.numbers = numbers
    this.taken = 0
    this.importer = ''
  }
}

/**
 * The reactions to a promise run in the order in which they were added, so each call is for the next request.
 * @param {Results} results
 */
function takeNext(results) {
  const index = results.taken++
  results.importer = results.parts[index * 2] ?? results.importer
  return resultOf(results.answers[results.numbers[index]], results.parts[index * 2 + 1], results.importer)
}

/** @type {(native: Native, specifier: string, importer: Importer, kind?: Kind) => Promise<Resolution>} */
function resolve(native, specifier, importer, kind) {
  try {
    const isUsual = typeof specifier === 'string' && typeof importer === 'string' && importer.charCodeAt(0) === ROOT
    const file = isUsual ? importer : checks().importerOf(specifier, importer)
    const code = KINDS.get(kind) ?? checks().kindCode(kind)
    const { lot } = native
    if (lot === undefined || lot.end === lot.sizes.length || lot.characters > MOST_CHARACTERS) {
      return resolveOutsideLot(native, specifier, file, kind)
    }
    // First, since nothing below can throw: a request without its promise would shift all later results.
    const promise = lot.results.then(takeNext)
    const { parts, sizes, end } = lot
    if (file !== lot.importer) {
      parts[end] = lot.importer = file
      lot.characters += sizes[end] = file.length
    }
    parts[end + 1] = specifier
    sizes[end + 1] = specifier.length * 4 + code
    lot.characters += specifier.length
    lot.end = end + 2
    return promise
  } catch (error) {
    return Promise.reject(error)
  }
}

/**
 * What needs no disk is answered at once. Behind a request that does, it is cheaper to go along.
 * @type {(native: Native, specifier: string, importer: string, kind?: Kind) => Promise<Resolution>}
 */
function resolveOutsideLot(native, specifier, importer, kind) {
  const full = native.lot
  if (full === undefined) {
    const result = ask(native, specifier, importer, kind, CACHE_ONLY)
    if (result !== undefined) return Promise.resolve(result)
    // Not queueMicrotask, which fake timers replace.
    Promise.resolve(native).then(sendLot)
  } else sendLot(native)
  native.lot = new Lot(native, full ? Math.min(full.sizes.length * 2, MOST_REQUESTS) : FIRST_REQUESTS)
  return resolve(native, specifier, importer, kind)
}

/** @param {Native} native */
function sendLot(native) {
  const { lot } = native
  native.lot = undefined
  lot?.settle(lot.send())
}

module.exports = { Lot, resolve }
