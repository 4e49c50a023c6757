// Gives an alias's target to the host in the form that it would have had without the alias.
'use strict'

const fs = require('node:fs')
const path = require('node:path')
const { inNodeModules, packageFolderOf, unlessItFails } = require('../shared.js')
const { fileOf, relativeSpecifier, withSlashes } = require('./ids.js')

/** @import { Resolver } from '../../../index.js' */
/** @import { Target } from './aliases.js' */
/** @import { Context, Environment, Plugin, ResolveOptions, ResolveResult } from './host.js' */

/** It lives for one build, or as long as the dev server. */
class Handover {
  #resolver
  /** Undefined in Rollup. */
  #command
  #laterPluginFilters
  /** @type {Map<string, Promise<ResolveResult> | ResolveResult>} */
  #resultsById = new Map()

  /**
   * @param {Resolver} resolver
   * @param {Environment} [environment]
   */
  constructor(resolver, environment) {
    this.#resolver = resolver
    this.#command = environment?.config.command
    this.#laterPluginFilters = environment ? filtersOfLaterPlugins(environment.plugins) : []
  }

  /**
   * The host is asked to resolve the target's path, and so spells the id as it does for a relative import. That
   * matters on a disk that ignores case. A build asks less often, since asking costs several times more than resolving.
   * @param {Context} context
   * @param {Target} target
   * @param {string | undefined} importerId
   * @param {ResolveOptions} request
   * @returns {Promise<ResolveResult> | ResolveResult}
   */
  answer(context, target, importerId, request) {
    const id = (this.#command ? withSlashes(target.file) : target.file) + target.suffix
    const ask = () => askHost(context, target, importerId, request).then((resolved) => resolved ?? id)
    if (this.#command !== 'build' || inNodeModules(id)) return ask()
    if (this.#laterPluginFilters.some((wants) => wants(id))) return ask()

    let result = this.#resultsById.get(id)
    if (!result) {
      // Rolldown reads `sideEffects` and `type` from the package.json that it is told of, and so need not be asked.
      const isFinal = context.meta.rolldownVersion && !mayBeRespelled(target.file)
      result = isFinal ? { id, packageJsonPath: this.#manifestOf(target.file) } : ask()
      this.#resultsById.set(id, result)
    }
    return result
  }

  /** @param {string} file */
  #manifestOf(file) {
    const folder = packageFolderOf(this.#resolver, file)
    return folder && path.join(folder, 'package.json')
  }
}

/**
 * Whether the system has another spelling for the file, such as `state.js` for `State.js`, which the host may then
 * take. Linux never gives one, even on a disk that ignores case.
 * @param {string} file
 */
function mayBeRespelled(file) {
  return process.platform !== 'linux' && unlessItFails(() => fs.realpathSync.native(file)) !== file
}

/**
 * @param {Context} context
 * @param {Target} target
 * @param {string | undefined} importerId
 * @param {ResolveOptions} request
 */
function askHost(context, { file, suffix, asPackage }, importerId, request) {
  const ofOthers = { ...request, skipSelf: true }
  if (asPackage) return context.resolve(asPackage.specifier, asPackage.importer, ofOthers)
  // Up to version 7, Vite's `resolvePlugin` reads `sideEffects` for a relative path, but not for an absolute one.
  const isPlainImporter = importerId !== undefined && importerId === fileOf(importerId)
  const specifier = isPlainImporter ? relativeSpecifier(file, importerId) : withSlashes(file)
  return context.resolve(specifier + suffix, importerId, ofOthers)
}

/**
 * The plugins between this one and Vite's resolver, such as a framework's guard on server-only files,
 * each as a test of whether it wants to see an id.
 * @param {readonly Plugin[]} plugins
 * @returns {((id: string) => boolean)[]}
 */
function filtersOfLaterPlugins(plugins) {
  const later = plugins.slice(plugins.findIndex(({ name }) => name === 'resolvent') + 1)
  return later.flatMap(({ enforce, resolveId }) => {
    if (!resolveId || enforce !== 'pre') return []
    const filter = typeof resolveId === 'object' ? resolveId.filter?.id : undefined
    return [filter instanceof RegExp ? (id) => id.search(filter) !== -1 : () => true]
  })
}

module.exports = { Handover }
