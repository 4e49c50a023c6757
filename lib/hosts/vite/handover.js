// Gives an alias's target to the host in the form that it would have had without the alias.
'use strict'

const fs = require('node:fs')
const path = require('node:path')
const { inNodeModules } = require('../shared.js')
const { fileOf, relativeSpecifier, withSlashes } = require('./ids.js')

/** @import { Target } from './aliases.js' */
/** @import { Context, Environment, Plugin, ResolveOptions, ResolveResult } from './host.js' */

/** One for each build or dev server environment. */
class Handover {
  /** Undefined in Rollup. */
  #command
  #rivals
  /** @type {Map<string, Promise<ResolveResult> | ResolveResult>} */
  #byId = new Map()
  /** @type {Map<string, string | undefined>} */
  #manifests = new Map()

  /** @param {Environment} [environment] */
  constructor(environment) {
    this.#command = environment?.config.command
    this.#rivals = environment ? rivalsIn(environment.plugins) : []
  }

  /**
   * Asking the host again costs several times more than resolving, so it is done only where it tells.
   * @param {Context} context
   * @param {Target} target
   * @param {string | undefined} importerId
   * @param {ResolveOptions} options
   * @returns {Promise<ResolveResult> | ResolveResult}
   */
  answer(context, target, importerId, options) {
    const id = (this.#command ? withSlashes(target.file) : target.file) + target.suffix
    const ask = () => askHost(context, target, importerId, options).then((resolved) => resolved ?? id)
    if (!this.#command || inNodeModules(id) || this.#rivals.some((wants) => wants(id))) return ask()
    if (this.#command === 'serve') return id

    // What is left for a build to learn is in the file's package.json: `sideEffects` and `type`.
    let result = this.#byId.get(id)
    if (!result) {
      const isRolldown = context.meta.rolldownVersion !== undefined
      result = isRolldown ? { id, packageJsonPath: this.#manifestIn(path.dirname(target.file)) } : ask()
      this.#byId.set(id, result)
    }
    return result
  }

  /**
   * @param {string} folder
   * @returns {string | undefined}
   */
  #manifestIn(folder) {
    if (!this.#manifests.has(folder)) {
      const file = path.join(folder, 'package.json')
      const parent = path.dirname(folder)
      this.#manifests.set(folder, fs.existsSync(file) ? file : parent === folder ? undefined : this.#manifestIn(parent))
    }
    return this.#manifests.get(folder)
  }
}

/**
 * @param {Context} context
 * @param {Target} target
 * @param {string | undefined} importerId
 * @param {ResolveOptions} options
 */
function askHost(context, { file, suffix, asPackage }, importerId, options) {
  const others = { ...options, skipSelf: true }
  if (asPackage) return context.resolve(asPackage.specifier, asPackage.importer, others)
  // Vite 7 reads `sideEffects` for a relative path, but not for an absolute one.
  const isPlainImporter = importerId !== undefined && importerId === fileOf(importerId)
  const specifier = isPlainImporter ? relativeSpecifier(file, importerId) : withSlashes(file)
  return context.resolve(specifier + suffix, importerId, others)
}

/**
 * The plugins between this one and Vite's resolver, such as a framework's guard on server-only files,
 * each as a test of whether it wants to see an id.
 * @param {readonly Plugin[]} plugins
 * @returns {((id: string) => boolean)[]}
 */
function rivalsIn(plugins) {
  const later = plugins.slice(plugins.findIndex(({ name }) => name === 'resolvent') + 1)
  return later.flatMap(({ enforce, resolveId }) => {
    if (!resolveId || enforce !== 'pre') return []
    const filter = typeof resolveId === 'object' ? resolveId.filter?.id : undefined
    return [filter instanceof RegExp ? (id) => id.search(filter) !== -1 : () => true]
  })
}

module.exports = { Handover }
