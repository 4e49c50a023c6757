// Keeps answers fresh. Jest tells a resolver of no change, and its main process lives through all runs of a watch.
'use strict'

const { existsSync } = require('node:fs')
const path = require('node:path')
const { inNodeModules, withPackageMapOfNode } = require('../shared.js')
const { Resolver } = require('../../index.js')
const { Search } = require('./search.js')

/** @import { JestRequest } from '../../../jest.js' */
/** @import { Options, Resolution } from '../../../index.js' */
/** @import { NextResolver } from './chain.js' */

const isWatching = process.argv.some((argument) => /^--watch(-?all)?(=true)?$/i.test(argument))

/**
 * Milliseconds for which the cache outlives the turn of the event loop that filled it. Two test runs never share a
 * turn, so with 0 a watch is never stale. A worker serves one run, and keeps its cache. Any other process may have been
 * told to watch by a config or a program, and so keeps it for a second.
 */
const CACHE_LIFETIME = isWatching ? 0 : process.env.JEST_WORKER_ID ? Infinity : 1000

const EMPTY_MODULE = path.join(__dirname, 'empty.js')

class Finder {
  #resolver
  #search
  #next
  /** The files whose presence was checked in this turn of the event loop. @type {Set<string>} */
  #seenInTurn = new Set()
  #clearedAt = Date.now()
  #isInTurn = false

  /**
   * @param {Options} given
   * @param {NextResolver} next
   */
  constructor(given, next) {
    const options = withPackageMapOfNode(given)
    this.#resolver = new Resolver(options)
    this.#search = new Search(this.#resolver, options, next)
    this.#next = next
  }

  /**
   * @param {string} specifier
   * @param {JestRequest} request
   * @returns {string | { code: string, message: string }}
   */
  find(specifier, request) {
    if (!this.#isInTurn) this.#beginTurn()
    let result = this.#search.find(specifier, request)
    if (this.#isOutdated(result, specifier, request)) {
      this.#clear()
      result = this.#search.find(specifier, request)
    }
    return outcomeOf(result, specifier)
  }

  /**
   * Tests write and remove files as they run, so the project's own files are not taken on trust, nor is their absence.
   * @param {Resolution} result
   * @param {string} specifier
   * @param {JestRequest} request
   */
  #isOutdated(result, specifier, request) {
    if (result.type === 'error') return !inNodeModules(request.basedir) && this.#search.isOnDiskNow(specifier, request)
    if (result.type !== 'file' || this.#seenInTurn.has(result.path)) return false
    this.#seenInTurn.add(result.path)
    return !inNodeModules(result.path) && !existsSync(result.path)
  }

  #beginTurn() {
    this.#isInTurn = true
    this.#seenInTurn.clear()
    setImmediate(() => (this.#isInTurn = false)).unref()
    if (Math.abs(Date.now() - this.#clearedAt) >= CACHE_LIFETIME) this.#clear()
  }

  #clear() {
    this.#clearedAt = Date.now()
    this.#resolver.clearCache()
    this.#search.forgetConfigs()
    this.#next.clearCache()
  }
}

/**
 * Jest reads the answer as a path, so a `?query` stays off it.
 * @param {Resolution} result
 * @param {string} specifier
 */
function outcomeOf(result, specifier) {
  switch (result.type) {
    case 'file': return result.path
    case 'builtin': return result.id
    case 'ignored': return EMPTY_MODULE
    case 'url': return { code: 'MODULE_NOT_FOUND', message: `Cannot resolve '${specifier}': it is a URL, not a file` }
    default: return result
  }
}

module.exports = { Finder }
