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
 * Each part, and whether it is the last.
 * @param {readonly Request[]} given
 * @param {number} capacity
 * @returns {Generator<[Part, boolean]>}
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
    start += part.count
    yield [part, start === requests.length]
  }
}

/** @param {Resolution[][]} lists */
const joined = (lists) => /** @type {Resolution[]} */ ([]).concat(...lists)

/** @type {(native: Native, requests: readonly Request[]) => Resolution[]} */
function resolveManySync(native, requests) {
  const knownProjects = native.countYarnProjects()
  // Other threads start at the first part while the rest are packed. This one then works back from the last.
  const begun = Array.from(partsOf(requests, REQUESTS_IN_SYNC_PART), ([part, isLast]) =>
    ({ part, collect: native.begin(part, isLast) }))
  const results = joined(begun.reverse().map(({ part, collect }) => part.resultsFrom(collect())).reverse())
  native.reportMemory()
  // An importer in Yarn's global cache may have been asked about before the project that leads to it.
  return native.countYarnProjects() === knownProjects ? results : resolveManySync(native, requests)
}

/** @type {(native: Native, requests: readonly Request[]) => Promise<Resolution[]>} */
async function resolveMany(native, requests) {
  // All are packed first, so that a flawed request leaves no work running.
  const parts = [...partsOf(requests, REQUESTS_IN_ASYNC_PART)]
  return joined(await Promise.all(parts.map(async ([part]) => part.resultsFrom(await native.send(part, true)))))
}

module.exports = { resolveMany, resolveManySync }
