// Cuts a batch into parts, each of which is one call of the addon.
'use strict'

const { Part, checks } = require('./native.js')

/** @import { Request, Resolution } from '../index.js' */
/** @import { Native } from './native.js' */

/** Small enough to share out evenly among threads, and large enough to keep the requests of a folder together. */
const REQUESTS_IN_SYNC_PART = 1024
/** The addon spreads such a part over the cores by itself. */
const REQUESTS_IN_ASYNC_PART = 1 << 17

/**
 * Each part, with the index of its first request.
 * @param {readonly Request[]} given
 * @param {number} capacity
 * @returns {Generator<{ part: Part, start: number, isLast: boolean }>}
 */
function* partsOf(given, capacity) {
  if (!Array.isArray(given)) checks().refuseRequests(given)
  // `slice` would call the constructor of a subclass.
  const requests = given.constructor === Array ? given : Array.from(given)
  for (let start = 0; start < requests.length; ) {
    const candidates = requests.slice(start, start + capacity)
    const part = new Part(candidates.length)
    try {
      // A loop of our own would have V8 optimise `add` twice, on a core that the addon needs.
      candidates.findIndex(part.add, part)
    } catch (error) {
      // A request that is no object at all deserves a better message than V8's.
      checks().checkRequest(candidates[part.count], start + part.count)
      throw error
    }
    yield { part, start, isLast: start + part.count === requests.length }
    start += part.count
  }
}

/** @type {(native: Native, requests: readonly Request[]) => Resolution[]} */
function resolveManySync(native, requests) {
  const knownProjects = native.countYarnProjects()
  // Other threads start at the first part while the rest are packed. This one then works back from the last.
  const begun = Array.from(partsOf(requests, REQUESTS_IN_SYNC_PART), ({ part, start, isLast }) =>
    ({ part, start, collect: native.begin(part, isLast) }))
  const results = new Array(requests.length)
  for (const { part, start, collect } of begun.reverse()) part.unpack(collect(), results, start)
  native.reportMemory()
  // An importer in Yarn's global cache may have been asked about before the project that leads to it.
  return native.countYarnProjects() === knownProjects ? results : resolveManySync(native, requests)
}

/** @type {(native: Native, requests: readonly Request[]) => Promise<Resolution[]>} */
async function resolveMany(native, requests) {
  // All are packed first, so that a flawed request leaves no work running.
  const parts = [...partsOf(requests, REQUESTS_IN_ASYNC_PART)]
  const results = new Array(requests.length)
  await Promise.all(parts.map(async ({ part, start }) => part.unpack(await native.send(part, true), results, start)))
  return results
}

module.exports = { resolveMany, resolveManySync }
