// The `project` option: which of the listed tsconfigs applies to a file.
'use strict'

const fs = require('node:fs')
const path = require('node:path')
const { misuse } = require('../../arguments.js')
const { configOf, inNodeModules, upwardsFrom } = require('../shared.js')
const { internals } = require('../../internals.js')
const { expandGlob } = require('./glob.js')

/** @import { Lookup } from './lookup.js' */

const CONFIG_NAMES = ['tsconfig.json', 'jsconfig.json']
const ESLINT_CONFIG_NAMES = ['js', 'mjs', 'cjs', 'ts', 'mts', 'cts'].map((type) => `eslint.config.${type}`)

/** Searching the disk for a glob is too slow to repeat at every lint in an editor. */
const LIST_LIFETIME = 30_000

class Projects {
  /** @type {string[]} */
  #patterns
  #expiry = 0
  /** @type {Map<string, string[]>} By the folder that the patterns start from. */
  #lists = new Map()
  /** @type {Map<string, string | undefined>} By importer. */
  #choices = new Map()

  /** @param {string | readonly string[]} project */
  constructor(project) {
    this.#patterns = [project].flat()
    if (!this.#patterns.every((pattern) => typeof pattern === 'string' && pattern !== '')) {
      throw misuse("the option 'project' must be a path, a glob, or an array of them")
    }
  }

  forgetChoices() {
    this.#choices.clear()
  }

  /**
   * @param {string} importer
   * @param {Lookup} automatic Finds a file's tsconfig the way an editor does.
   */
  lookupFor(importer, automatic) {
    if (inNodeModules(importer)) return automatic
    if (!this.#choices.has(importer)) this.#choices.set(importer, this.#choose(importer, automatic))
    const config = this.#choices.get(importer)
    return config ? automatic.withConfig(config) : automatic
  }

  /**
   * @param {string} importer
   * @param {Lookup} automatic
   * @returns {string | undefined} Undefined leaves the file to its own tsconfig.
   */
  #choose(importer, automatic) {
    const folder = path.dirname(importer)
    const distanceTo = (/** @type {string} */ config) => stepsBetween(folder, path.dirname(config))
    const listed = this.#listFor(folder).toSorted((a, b) => distanceTo(a) - distanceTo(b))
    if (listed.length === 0) return undefined
    const { isListed, ownerBelow } = internals(automatic.resolver)
    for (const config of listed) {
      const owner = ownerBelow(config, importer)
      if (owner) return owner
    }
    const own = configOf(automatic.resolver, importer)
    return own && (isListed(importer) || distanceTo(own.path) < distanceTo(listed[0])) ? undefined : listed[0]
  }

  /**
   * Relative patterns start at the working directory. Where ESLint was started somewhere that they do not
   * fit, they start at its config file.
   * @param {string} folder
   */
  #listFor(folder) {
    const listed = this.#listFrom(process.cwd())
    if (listed.length > 0) return listed
    for (const directory of upwardsFrom(folder)) {
      if (hasEslintConfig(directory)) return this.#listFrom(directory)
    }
    return listed
  }

  /** @param {string} base */
  #listFrom(base) {
    if (performance.now() >= this.#expiry) {
      this.#lists.clear()
      this.#expiry = performance.now() + LIST_LIFETIME
    }
    let list = this.#lists.get(base)
    if (!list) {
      const expand = (/** @type {string} */ pattern) => expandGlob(pattern, base).flatMap(configAt)
      const negated = this.#patterns.filter((pattern) => pattern.startsWith('!'))
      const excluded = new Set(negated.flatMap((pattern) => expand(pattern.slice(1))))
      const matched = this.#patterns.filter((pattern) => !negated.includes(pattern)).flatMap(expand)
      this.#lists.set(base, (list = [...new Set(matched)].filter((config) => !excluded.has(config))))
    }
    return list
  }
}

/** @param {string} match A file, or a folder that may hold a config. */
function configAt(match) {
  if (fs.statSync(match).isFile()) return /(?<!\bpackage)\.json$/.test(match) ? [match] : []
  return CONFIG_NAMES.map((name) => path.join(match, name)).filter((file) => fs.existsSync(file)).slice(0, 1)
}

/** @param {string} directory */
function hasEslintConfig(directory) {
  return ESLINT_CONFIG_NAMES.some((name) => fs.existsSync(path.join(directory, name)))
}

/**
 * @param {string} from
 * @param {string} to
 */
function stepsBetween(from, to) {
  return from === to ? 0 : path.relative(from, to).split(path.sep).length
}

module.exports = { Projects }
