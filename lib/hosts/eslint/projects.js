// The `project` option: which of the listed tsconfigs applies to a file.
'use strict'

const fs = require('node:fs')
const path = require('node:path')
const { configOf, entriesOf, inNodeModules, misuse, upwardsFrom } = require('../shared.js')
const { expandGlob, unsupportedSyntaxIn } = require('./glob.js')

/** @import { Lookup } from './lookup.js' */

const CONFIG_NAMES = ['tsconfig.json', 'jsconfig.json']
const ESLINT_CONFIG_NAME = /^(?:eslint\.config\.[cm]?[jt]s|\.eslintrc(?:\.\w+)?)$/
/** `!(a|b)` is a group, and no negation of the whole pattern. */
const NEGATION = /^!(?!\()/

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
    for (const pattern of this.#patterns) {
      const syntax = fs.existsSync(pattern) ? undefined : unsupportedSyntaxIn(pattern)
      if (syntax) throw misuse(`the option 'project' has the pattern '${pattern}', and ${syntax} is not supported`)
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
    const owner = listed.find((config) => configOf(automatic.withConfig(config).resolver, importer)?.listsFile)
    if (owner) return owner
    const own = configOf(automatic.resolver, importer)
    return own && (own.listsFile || distanceTo(own.path) < distanceTo(listed[0])) ? undefined : listed[0]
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
    if (!list) this.#lists.set(base, (list = configsMatching(this.#patterns, base)))
    return list
  }
}

/**
 * A negated pattern leaves out what it matches, and all that is below that.
 * @param {string[]} patterns
 * @param {string} base
 */
function configsMatching(patterns, base) {
  const expand = (/** @type {string} */ pattern) => expandGlob(pattern.replace(NEGATION, ''), base)
  const excluded = new Set(patterns.filter((pattern) => NEGATION.test(pattern)).flatMap(expand))
  const matched = patterns.filter((pattern) => !NEGATION.test(pattern)).flatMap(expand).flatMap(configAt)
  return [...new Set(matched)].filter((config) => ![...upwardsFrom(config)].some((each) => excluded.has(each)))
}

/** @param {string} match A file, or a folder that may hold a config. */
function configAt(match) {
  if (fs.statSync(match).isFile()) return /(?<!\bpackage)\.json$/.test(match) ? [match] : []
  return CONFIG_NAMES.map((name) => path.join(match, name)).filter((file) => fs.existsSync(file)).slice(0, 1)
}

/** @param {string} directory */
function hasEslintConfig(directory) {
  return entriesOf(directory).some(({ name }) => ESLINT_CONFIG_NAME.test(name))
}

/**
 * @param {string} from
 * @param {string} to
 */
function stepsBetween(from, to) {
  return from === to ? 0 : path.relative(from, to).split(path.sep).length
}

module.exports = { Projects }
