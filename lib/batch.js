// Packs many requests into one call of the addon, and unpacks the answers.
'use strict'

/** @import { Request, Resolution } from '../index.js' */
/** @import { Hidden, Native } from './internals.js' */

/** @type {Hidden} */
const hidden = /** @type {any} */ (require('./index.js').Resolver)[Symbol.for('resolvent.hidden')]
const { CACHE_ONLY, INFERRED, ask, checks, importerPath, kindCode, readAnswer, resultOf } = hidden
const calls = hidden.otherCalls()

/** Keeps the text of a call, and that of its answers, well below the longest string that V8 allows. */
const MOST_CHARACTERS = 1 << 24
const MOST_REQUESTS = 1 << 17

/** Small enough to share out evenly, and large enough to keep the requests of a folder together. */
const SYNC_PACK = 1024

/** Single requests are sent in lots of this size, so that the addon works while more are being made. */
const LOT = 2048

/**
 * @typedef {object} Pack
 * @property {number} start The index of its first request.
 * @property {number} end
 * @property {string} text Each importer that differs from the one before, and each specifier.
 * @property {Uint32Array} sizes Two numbers a request, as src/binding/batch.rs reads them.
 */

/**
 * Most batches end before V8 has optimised this loop, so it calls nothing that it can do without.
 * @param {readonly Request[]} requests
 * @param {number} start
 * @param {number} most How many requests the pack may hold.
 * @returns {Pack}
 */
function pack(requests, start, most) {
  const room = Math.min(requests.length - start, most) * 2
  const sizes = new Uint32Array(room)
  let text = ''
  let end = start
  let lastImporter
  let at = 0
  for (; at < room && text.length < MOST_CHARACTERS; at += 2, end++) {
    const request = requests[end]
    if (typeof request !== 'object' || request === null) checks().refuseRequest(request, end)
    const { specifier, importer, kind } = request
    if (importer !== lastImporter || at === 0 || typeof specifier !== 'string') {
      const file = importerPath(specifier, (lastImporter = importer))
      text += file
      sizes[at] = file.length
    }
    text += specifier
    sizes[at + 1] = specifier.length * 4 + (kind === undefined ? INFERRED : kindCode(kind))
  }
  return { start, end, text, sizes: at < room ? sizes.subarray(0, at) : sizes }
}

/**
 * Puts the result of each request of a pack at its index.
 * @param {readonly Request[]} requests
 * @param {Pack} pack
 * @param {[text: string, numbers: Uint32Array]} reply
 * @param {Resolution[]} results
 */
function unpack(requests, { start, end }, [text, numbers], results) {
  const answers = text.slice(0, -1).split('\0').map(readAnswer)
  for (let index = start; index < end; index++) {
    const answer = answers[numbers[index - start]]
    if (answer.type === 'failure') {
      const { specifier, importer } = requests[index]
      results[index] = resultOf(answer, specifier, importerPath(specifier, importer))
    } else results[index] = answer
  }
}

/**
 * @param {Native} native
 * @param {readonly Request[]} requests
 */
function resolveManySync(native, requests) {
  if (!Array.isArray(requests)) checks().refuseRequests(requests)
  /** @type {Resolution[]} */
  const results = new Array(requests.length)
  for (;;) {
    const projects = calls.yarnProjects(native.handle)
    // Other threads start at the first pack while the rest are made. This one then works back from the last.
    const jobs = []
    for (let start = 0; start < requests.length; ) {
      const part = pack(requests, start, SYNC_PACK)
      start = part.end
      jobs.push({ part, job: calls.begin(native.handle, part.text, part.sizes, start === requests.length) })
    }
    for (const { part, job } of jobs.reverse()) unpack(requests, part, calls.collect(job), results)
    calls.reportMemory(native.handle)
    // An importer in Yarn's global cache may have been asked about before the project that leads to it.
    if (calls.yarnProjects(native.handle) === projects) return results
  }
}

/**
 * @param {Native} native
 * @param {Request[]} requests Checked, and nobody else's to change.
 */
async function send(native, requests) {
  /** @type {Resolution[]} */
  const results = new Array(requests.length)
  const replies = []
  for (let start = 0; start < requests.length; ) {
    const part = pack(requests, start, MOST_REQUESTS)
    start = part.end
    const take = (/** @type {[string, Uint32Array]} */ reply) => unpack(requests, part, reply, results)
    replies.push(calls.batch(native.handle, part.text, part.sizes).then(take))
  }
  await (replies.length === 1 ? replies[0] : Promise.all(replies))
  calls.reportMemory(native.handle)
  return results
}

/**
 * @param {Native} native
 * @param {readonly Request[]} requests
 */
async function resolveMany(native, requests) {
  if (!Array.isArray(requests)) checks().refuseRequests(requests)
  return send(native, Array.from(requests, (request, index) => {
    if (typeof request !== 'object' || request === null) checks().refuseRequest(request, index)
    const { specifier, importer, kind } = request
    kindCode(kind)
    return { specifier, importer: importerPath(specifier, importer), kind }
  }))
}

/** @typedef {Request & { settle: (result: Resolution | Promise<never>) => void }} Waiting */

/** Gathers the single requests made in one tick. */
class Queue {
  /** @type {Waiting[]} */
  waiting = []
  /** That of the latest promise. @type {Waiting['settle']} */
  settle = () => {}

  /** @param {Native} native */
  constructor(native) {
    this.native = native
  }

  /** One function for all promises, where a closure for each would be garbage. @param {Waiting['settle']} settle */
  keep = (settle) => {
    this.settle = settle
  }

  /** @type {import('../index.js').Resolver['resolve']} */
  resolve(specifier, importer, kind) {
    try {
      const file = importerPath(specifier, importer)
      const code = kindCode(kind)
      // What needs no disk is answered at once. Behind a request that does, it is cheaper to go along.
      const answer = this.waiting.length === 0 ? ask(this.native, specifier, file, code + CACHE_ONLY) : undefined
      return answer === undefined ? this.add(specifier, file, kind) : Promise.resolve(resultOf(answer, specifier, file))
    } catch (error) {
      return Promise.reject(error)
    }
  }

  /** @type {(specifier: string, importer: string, kind: Request['kind']) => Promise<Resolution>} */
  add(specifier, importer, kind) {
    const promise = new Promise(this.keep)
    const count = this.waiting.push({ specifier, importer, kind, settle: this.settle })
    // Not queueMicrotask, which fake timers replace.
    if (count === 1) Promise.resolve().then(this.flush)
    else if (count === LOT) this.flush()
    return promise
  }

  flush = () => {
    const { waiting } = this
    if (waiting.length === 0) return
    this.waiting = []
    send(this.native, waiting).then(
      (results) => waiting.forEach(({ settle }, index) => settle(results[index])),
      (error) => waiting.forEach(({ settle }) => settle(Promise.reject(error))),
    )
  }
}

module.exports = { Queue, resolveMany, resolveManySync }
