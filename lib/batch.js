// Packs many requests into one call of the addon, and unpacks the answers.
'use strict'

/** @import { Request, Resolution } from '../index.js' */
/** @import { Hidden, Native, Reply } from './internals.js' */

/** Not through internals.js, since loading a file takes as long as a thousand requests. @type {Hidden} */
const hidden = /** @type {any} */ (require('./index.js').Resolver)[Symbol.for('resolvent.hidden')]()
const { KINDS, ROOT, calls, checks, readAnswers, resultOf } = hidden

/** Keeps the text of a call, and that of its answers, well below the longest string that V8 allows. */
const MOST_CHARACTERS = 1 << 24
const MOST_REQUESTS = 1 << 17

/** Small enough to share out evenly, and large enough to keep the requests of a folder together. */
const SYNC_PACK = 1024

/**
 * @typedef {object} Pack
 * @property {number} start The index of its first request.
 * @property {number} end
 * @property {string[]} parts Two places a request: its importer, unless it is that of the one before, and specifier.
 * @property {Uint32Array} sizes Two numbers a request, as src/binding/batch.rs reads them.
 */

/**
 * This and `unpack` leave the looping to built-in methods, and call no function for a usual request. V8 would
 * optimise a loop or a callee twice over, on a core that the addon needs, and most batches end before that pays.
 * @param {readonly Request[]} requests
 * @param {number} start
 * @param {number} most How many requests the pack may hold.
 * @returns {Pack}
 */
function pack(requests, start, most) {
  const candidates = requests.slice(start, start + most)
  const sizes = new Uint32Array(candidates.length * 2)
  /** @type {string[]} */
  const parts = new Array(sizes.length)
  let characters = 0
  /** @type {unknown} */
  let lastImporter
  const last = candidates.findIndex((request, index) => {
    if (typeof request !== 'object' || request === null) checks().refuseRequest(request, start + index)
    const { specifier, importer, kind } = request
    if (index === 0 || importer !== lastImporter || typeof specifier !== 'string') {
      const isUsual = typeof specifier === 'string' && typeof importer === 'string' && importer.charCodeAt(0) === ROOT
      const file = (parts[index * 2] = isUsual ? importer : checks().importerOf(specifier, importer))
      characters += sizes[index * 2] = file.length
      lastImporter = importer
    }
    parts[index * 2 + 1] = specifier
    sizes[index * 2 + 1] = specifier.length * 4 + (KINDS.get(kind) ?? checks().kindCode(kind))
    return (characters += specifier.length) > MOST_CHARACTERS
  })
  const count = last + 1 || candidates.length
  return { start, end: start + count, parts, sizes: sizes.subarray(0, count * 2) }
}

/**
 * Puts the result of each request of a pack at its index.
 * @param {Pack} pack
 * @param {Reply} reply
 * @param {Resolution[]} results
 */
function unpack({ start, parts }, [text, numbers], results) {
  const answers = readAnswers(text)
  let importer = ''
  numbers.forEach((number, index) => {
    const answer = answers[number]
    importer = parts[index * 2] ?? importer
    results[start + index] = answer.type === 'failure' ? resultOf(answer, parts[index * 2 + 1], importer) : answer
  })
}

/** `slice` would call the constructor of a subclass. @type {(requests: readonly Request[]) => readonly Request[]} */
function plainArray(requests) {
  if (!Array.isArray(requests)) checks().refuseRequests(requests)
  return requests.constructor === Array ? requests : Array.from(requests)
}

/**
 * @param {Native} native
 * @param {readonly Request[]} given
 */
function resolveManySync(native, given) {
  const requests = plainArray(given)
  /** @type {Resolution[]} */
  const results = new Array(requests.length)
  for (;;) {
    const projects = calls.yarnProjects(native.handle)
    // Other threads start at the first pack while the rest are made. This one then works back from the last.
    const jobs = []
    for (let start = 0; start < requests.length; ) {
      const packed = pack(requests, start, SYNC_PACK)
      start = packed.end
      const job = calls.begin(native.handle, packed.parts.join(''), packed.sizes, start === requests.length)
      jobs.push({ packed, job })
    }
    for (const { packed, job } of jobs.reverse()) unpack(packed, calls.collect(job), results)
    calls.reportMemory(native.handle)
    // An importer in Yarn's global cache may have been asked about before the project that leads to it.
    if (calls.yarnProjects(native.handle) === projects) return results
  }
}

/**
 * @param {Native} native
 * @param {readonly Request[]} given
 */
async function resolveMany(native, given) {
  const requests = plainArray(given)
  /** @type {Resolution[]} */
  const results = new Array(requests.length)
  // All are packed first, so that a flawed request leaves no work running.
  const packs = []
  for (let start = 0; start < requests.length; start = packs[packs.length - 1].end) {
    packs.push(pack(requests, start, MOST_REQUESTS))
  }
  await Promise.all(packs.map(async (packed) => {
    unpack(packed, await calls.batch(native.handle, packed.parts.join(''), packed.sizes, true), results)
  }))
  calls.reportMemory(native.handle)
  return results
}

module.exports = { resolveMany, resolveManySync }
