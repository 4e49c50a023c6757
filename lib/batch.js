// Packs many requests into one call of the addon, and unpacks the answers.
'use strict'

const { misuse, shown } = require('./arguments.js')
const { importerPath, kindCode, readAnswer, resultOf } = require('./internals.js').hidden

/** @import { Request, Resolution } from '../index.js' */

/** Keeps the text of a call, and that of its answers, well below the longest string that V8 allows. */
const MOST_CHARACTERS = 1 << 24
const MOST_REQUESTS = 1 << 17

/** Small enough to share out evenly, and large enough to keep the requests of a folder together. */
const SYNC_PACK = 1024

/** Single requests are sent in lots of this size, so that the addon works while more are being made. */
const LOT = 4096

class Pack {
  /** @type {string[]} */
  specifiers = []
  /** @type {string[]} */
  importers = []
  /** Each importer that differs from the one before, and each specifier. */
  text = ''
  /** Two numbers a request, as src/binding/batch.rs reads them. */
  #sizes
  #lastImporter = ''

  /** @param {Uint32Array} sizes Has room for as many requests as the pack is to hold. */
  constructor(sizes) {
    this.#sizes = sizes
  }

  /**
   * Tells whether there is room for more.
   * @param {string} specifier
   * @param {string} importer
   * @param {number} kind
   */
  add(specifier, importer, kind) {
    const at = this.specifiers.length * 2
    const isNew = importer !== this.#lastImporter
    if (isNew) this.text += this.#lastImporter = importer
    this.#sizes[at] = isNew ? importer.length : 0
    this.text += specifier
    this.#sizes[at + 1] = specifier.length * 4 + kind
    this.specifiers.push(specifier)
    this.importers.push(importer)
    return at + 2 < this.#sizes.length && this.text.length < MOST_CHARACTERS
  }

  get sizes() {
    return this.#sizes.subarray(0, this.specifiers.length * 2)
  }

  /**
   * @param {[text: string, numbers: Uint32Array]} reply
   * @returns {Resolution[]}
   */
  unpack([text, numbers]) {
    const { specifiers, importers } = this
    const answers = text.slice(0, -1).split('\0').map(readAnswer)
    return specifiers.map((specifier, index) => resultOf(answers[numbers[index]], specifier, importers[index]))
  }
}

/**
 * Calls `each` as soon as a pack is full, and gives what it returned.
 * @template T
 * @param {readonly Request[]} requests
 * @param {number} most How many requests a pack may hold.
 * @param {(pack: Pack, isLast: boolean) => T} each
 */
function inPacks(requests, most, each) {
  if (!Array.isArray(requests)) throw misuse(`the requests must be an array, not ${shown(requests)}`)
  const parts = []
  for (let index = 0; index < requests.length; ) {
    const pack = new Pack(new Uint32Array(Math.min(requests.length - index, most) * 2))
    index = fill(pack, requests, index)
    parts.push(each(pack, index === requests.length))
  }
  return parts
}

/**
 * Gives the index of the first request that is left.
 * @param {Pack} pack
 * @param {readonly Request[]} requests
 * @param {number} index
 */
function fill(pack, requests, index) {
  for (let hasRoom = true; hasRoom; index++) {
    const request = requests[index]
    if (typeof request !== 'object' || request === null) {
      throw misuse(`request ${index} must be an object, not ${shown(request)}`)
    }
    const { specifier, importer, kind } = request
    hasRoom = pack.add(specifier, importerPath(specifier, importer), kindCode(kind))
  }
  return index
}

/** @param {Resolution[][]} parts */
const joined = (parts) => /** @type {Resolution[]} */ ([]).concat(...parts)

/**
 * @param {any} native
 * @param {readonly Request[]} requests
 */
function resolveManySync(native, requests) {
  for (;;) {
    const projects = native.yarnProjects()
    // Other threads start at the first pack while the rest are made. This one then works back from the last.
    const jobs = inPacks(requests, SYNC_PACK, (pack, isLast) => ({
      pack,
      job: native.begin(pack.text, pack.sizes, isLast),
    }))
    const parts = jobs.reverse().map(({ pack, job }) => pack.unpack(native.collect(job)))
    // An importer in Yarn's global cache may have been asked about before the project that leads to it.
    if (native.yarnProjects() === projects) return joined(parts.reverse())
  }
}

/**
 * @param {any} native
 * @param {Pack} pack
 */
async function send(native, pack) {
  const reply = await native.batch(pack.text, pack.sizes)
  native.reportMemory()
  return pack.unpack(reply)
}

/**
 * @param {any} native
 * @param {readonly Request[]} requests
 */
async function resolveMany(native, requests) {
  return joined(await Promise.all(inPacks(requests, MOST_REQUESTS, (pack) => pack).map((pack) => send(native, pack))))
}

/** Gathers the single requests made in one tick. */
class Queue {
  /** @type {Pack | undefined} */
  #pack
  /** @type {((result: Resolution | Promise<never>) => void)[]} */
  #waiting = []
  /** Serves every pack in turn, since the addon copies it. @type {Uint32Array | undefined} */
  #sizes
  #native

  /** @param {any} native */
  constructor(native) {
    this.#native = native
  }

  get isEmpty() {
    return this.#pack === undefined
  }

  /** @param {(result: Resolution | Promise<never>) => void} settle */
  #wait = (settle) => {
    this.#waiting.push(settle)
  }

  /**
   * @param {string} specifier
   * @param {string} importer
   * @param {number} kind
   * @returns {Promise<Resolution>}
   */
  add(specifier, importer, kind) {
    if (this.#pack === undefined) {
      this.#pack = new Pack((this.#sizes ??= new Uint32Array(LOT * 2)))
      // Not queueMicrotask, which fake timers replace.
      Promise.resolve().then(this.#flush)
    }
    const promise = new Promise(this.#wait)
    if (!this.#pack.add(specifier, importer, kind)) this.#flush()
    return promise
  }

  #flush = () => {
    const pack = this.#pack
    const waiting = this.#waiting
    if (pack === undefined) return
    this.#pack = undefined
    this.#waiting = []
    send(this.#native, pack).then(
      (results) => waiting.forEach((settle, index) => settle(results[index])),
      (error) => waiting.forEach((settle) => settle(Promise.reject(error))),
    )
  }
}

module.exports = { Queue, resolveMany, resolveManySync }
