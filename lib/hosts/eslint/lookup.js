// Finds the file that lint rules should judge for an import, under one set of options.
'use strict'

const { isBuiltin } = require('node:module')
const { CodeFinder } = require('./code.js')
const { Declarations } = require('./declarations.js')

/** @import { Kind, Options, Resolution, Resolver } from '../../../index.js' */
/** @import { Disk } from './disk.js' */

/** @typedef {Options & { alwaysTryTypes: boolean, preferTypes: boolean }} LookupOptions */

/**
 * @typedef {object} Request
 * @property {string} source
 * @property {string} importer
 * @property {string} folder The importer's, as ESLint spells it.
 * @property {Kind} [kind]
 */

const JAVASCRIPT = /\.(?:[cm]?js|jsx)$/
const LOADABLE_URL = /^(?:https?|data):/

class Lookup {
  #options
  #disk
  #code
  #declarations
  /** @type {Map<string, Lookup>} */
  #byConfig = new Map()

  /**
   * @param {Resolver} resolver
   * @param {LookupOptions} options The user's.
   * @param {Disk} disk
   */
  constructor(resolver, options, disk) {
    this.resolver = resolver
    this.#options = options
    this.#disk = disk
    this.#code = new CodeFinder(resolver, options, disk)
    this.#declarations = new Declarations(resolver, options, disk, this.#code)
  }

  /** @param {Options} options */
  withOptions(options) {
    return new Lookup(this.resolver.withOptions(options), { ...this.#options, ...options }, this.#disk)
  }

  /** @param {string} configFile It applies to every file that none of its references lists. */
  withConfig(configFile) {
    let lookup = this.#byConfig.get(configFile)
    if (!lookup) {
      lookup = this.withOptions({ tsconfig: { configFile, references: 'auto' } })
      this.#byConfig.set(configFile, lookup)
    }
    return lookup
  }

  /**
   * @param {Request} request
   * @returns {string | null | undefined} A file, null for a module that is no file, or undefined for a miss.
   */
  find(request) {
    const { source, importer, folder, kind } = request
    const { mode = 'bundler', maxAge } = this.#options
    if (mode === 'typescript' && isBuiltin(source)) return null
    if (mode !== 'bundler') return answerOf(this.resolver.resolveSync(source, importer, kind))

    let code = this.#code.find(request)
    if (answerOf(code) === undefined) {
      const types = this.#declarations.withoutCode(request)
      if (types !== undefined) return types
      code = this.#code.findAsLibrary(request) ?? this.#code.findAsBundler(request) ?? code
    }
    if (code.type !== 'file' || code.suffix || !JAVASCRIPT.test(code.path)) return answerOf(code)
    if (!this.#options.preferTypes || !this.#code.isTyped(request)) return code.path

    const file = code.path
    const choose = () => this.#declarations.typesOrCode(file, request)
    // The choice is made once for each folder, as the plugins share an answer among its files anyway.
    return maxAge === 0 ? choose() : this.#disk.remember(this, `${folder}\0${kind}\0${source}\0${file}`, choose)
  }
}

/** @param {Resolution} resolution */
function answerOf(resolution) {
  if (resolution.type === 'file') return resolution.path
  // `virtual:x` has the form of a URL too, but only a bundler's plugin can tell whether it exists.
  if (resolution.type === 'url') return LOADABLE_URL.test(resolution.url) ? null : undefined
  return resolution.type === 'error' ? undefined : null
}

module.exports = { Lookup }
