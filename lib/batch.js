// Packs many requests into one call of the addon, and unpacks the answers.
'use strict'

const { importerOf, kindCode, refuseRequest, refuseRequests } = require('./arguments.js')
const { calls, readAnswers, resultOf } = require('./internals.js')

/** @import { Request, Resolution } from '../index.js' */
/** @import { Answer, Native, Reply } from './internals.js' */

/** Keeps the text of a call, and that of its answers, well below the longest string that V8 allows. */
const MOST_CHARACTERS = 1 << 24
const MOST_REQUESTS = 1 << 17

/** Small enough to share out evenly, and large enough to keep the requests of a folder together. */
const SYNC_PACK = 1024

/**
 * @typedef {object} Pack
 * @property {number} start The index of its first request.
 * @property {number} end
 * @property {string} text Each importer that differs from the one before, and each specifier.
 * @property {Uint32Array} sizes Two numbers a request, as src/binding/batch.rs reads them.
 */

/**
 * This and `unpack` leave the looping to built-in methods. V8 would optimise a loop twice over, on a core that
 * the addon needs, and most batches end before that pays.
 * @param {readonly Request[]} requests
 * @param {number} start
 * @param {number} most How many requests the pack may hold.
 * @returns {Pack}
 */
function pack(requests, start, most) {
  const candidates = requests.slice(start, start + most)
  const sizes = new Uint32Array(candidates.length * 2)
  let text = ''
  /** @type {unknown} */
  let lastImporter
  const last = candidates.findIndex((request, index) => {
    if (typeof request !== 'object' || request === null) refuseRequest(request, start + index)
    const { specifier, importer, kind } = request
    if (index === 0 || importer !== lastImporter || typeof specifier !== 'string') {
      const file = importerOf(specifier, (lastImporter = importer))
      text += file
      sizes[index * 2] = file.length
    }
    text += specifier
    sizes[index * 2 + 1] = specifier.length * 4 + kindCode(kind)
    return text.length > MOST_CHARACTERS
  })
  const count = last + 1 || candidates.length
  return { start, end: start + count, text, sizes: sizes.subarray(0, count * 2) }
}

/**
 * Puts the result of each request of a pack at its index.
 * @param {readonly Request[]} requests
 * @param {Pack} pack
 * @param {Reply} reply
 * @param {Resolution[]} results
 */
function unpack(requests, { start }, [text, numbers], results) {
  const answers = readAnswers(text)
  numbers.forEach((number, index) => {
    const answer = answers[number]
    results[start + index] = answer.type === 'failure' ? failureOf(answer, requests[start + index]) : answer
  })
}

/** @type {(answer: Answer, request: Request) => Resolution} */
const failureOf = (answer, { specifier, importer }) => resultOf(answer, specifier, importerOf(specifier, importer))

/**
 * @param {Native} native
 * @param {readonly Request[]} requests
 */
function resolveManySync(native, requests) {
  if (!Array.isArray(requests)) refuseRequests(requests)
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
 * @param {readonly Request[]} given
 */
async function resolveMany(native, given) {
  if (!Array.isArray(given)) refuseRequests(given)
  // A copy, since the caller may change the requests before they are answered.
  const requests = Array.from(given, (request, index) => {
    if (typeof request !== 'object' || request === null) refuseRequest(request, index)
    const { specifier, importer, kind } = request
    kindCode(kind)
    return { specifier, importer: importerOf(specifier, importer), kind }
  })
  /** @type {Resolution[]} */
  const results = new Array(requests.length)
  const replies = []
  for (let start = 0; start < requests.length; ) {
    const part = pack(requests, start, MOST_REQUESTS)
    start = part.end
    const take = (/** @type {Reply} */ reply) => unpack(requests, part, reply, results)
    replies.push(calls.batch(native.handle, part.text, part.sizes, true).then(take))
  }
  await Promise.all(replies)
  calls.reportMemory(native.handle)
  return results
}

module.exports = { resolveMany, resolveManySync }
