// The functions that need no resolver. They share a cache, and check it on every call.
'use strict'

const { Resolver } = require('./resolver.js')
const { checkOptions } = require('./options.js')

/** @import { Importer, Kind, Options } from '../index.js' */

/** Callers tend to repeat a few sets of options. */
const MOST_RESOLVERS = 16

const plain = new Resolver({ maxAge: 0 })
/** @type {Map<string, Resolver>} */
const resolvers = new Map()

/** @param {(Options & { kind?: Kind }) | undefined} given */
function resolverFor(given) {
  if (given === undefined) return plain
  const options = { maxAge: 0, ...checkOptions(given, {}, 'kind') }
  const key = JSON.stringify(options)
  let resolver = resolvers.get(key)
  if (resolver === undefined) {
    if (resolvers.size === MOST_RESOLVERS) resolvers.clear()
    const { kind: _, ...rest } = given
    resolvers.set(key, (resolver = plain.withOptions({ ...rest, maxAge: 0 })))
  }
  return resolver
}

/**
 * @param {string} specifier
 * @param {Importer} importer
 * @param {Options & { kind?: Kind }} [options]
 */
exports.resolveSync = (specifier, importer, options) =>
  resolverFor(options).resolveSync(specifier, importer, options?.kind)

/**
 * @param {string} specifier
 * @param {Importer} importer
 * @param {Options & { kind?: Kind }} [options]
 */
exports.resolve = async (specifier, importer, options) =>
  resolverFor(options).resolve(specifier, importer, options?.kind)
