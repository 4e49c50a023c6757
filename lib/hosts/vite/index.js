// The plugin for Vite, Vitest and Rollup.
'use strict'

const { misuse } = require('../../arguments.js')
const { inNodeModules } = require('../shared.js')
const { Resolver } = require('../../index.js')
const { Aliases } = require('./aliases.js')
const { reachPrivateResolvers } = require('./assets.js')
const { addDevSsrPlugin } = require('./dev-ssr.js')
const { Handover } = require('./handover.js')
const { MAYBE_ALIAS, NEVER_ALIAS, fileOf } = require('./ids.js')
const { Watch } = require('./watch.js')

/** @import { Kind, Options } from '../../../index.js' */
/** @import { Config, Context, DevServer, ResolveOptions, ResolveResult } from './host.js' */

/**
 * What the plugin keeps for each environment.
 * @typedef {object} State
 * @property {Context} build The context of the running build, to warn through.
 * @property {Aliases} aliases
 * @property {Handover} handover
 * @property {Watch} [watch]
 * @property {boolean} [configChanged] Since the last build that succeeded.
 */

/** Stands for Rollup's one environment. */
const ROLLUP = {}

/** @param {Options} [options] */
function resolvent(options = {}) {
  const resolver = new Resolver(options)
  if ((options.mode ?? 'bundler') !== 'bundler') throw misuse("the option 'mode' must be 'bundler' in this plugin")

  /** @type {WeakMap<object, State>} */
  const states = new WeakMap()

  /** @param {Context} context */
  function stateOf(context) {
    const { environment } = context
    let state = states.get(environment ?? ROLLUP)
    if (!state) {
      const aliases = new Aliases(resolver, options, (message) => state?.build.warn(message), environment?.config)
      const watch = context.meta.watchMode ? new Watch(aliases) : undefined
      state = { build: context, aliases, handover: new Handover(environment), watch }
      states.set(environment ?? ROLLUP, state)
    }
    return state
  }

  /**
   * @param {Context} context
   * @param {string} specifier
   * @param {string | undefined} importerId
   * @param {Kind} [kind]
   */
  function findAlias(context, specifier, importerId, kind) {
    const { aliases, watch } = stateOf(context)
    const target = aliases.find(specifier, aliases.importerOf(importerId), kind)
    watch?.record(context, specifier, importerId, target)
    return target
  }

  /**
   * @this {Context}
   * @param {string} specifier
   * @param {string | undefined} importerId
   * @param {ResolveOptions} [request]
   * @returns {Promise<ResolveResult> | ResolveResult}
   */
  function resolveId(specifier, importerId, request = {}) {
    const { aliases, handover } = stateOf(this)
    const kind = request.kind === 'require-call' || request.custom?.['node-resolve']?.isRequire ? 'require' : 'import'
    if (MAYBE_ALIAS.test(specifier)) {
      const target = findAlias(this, specifier, importerId, kind)
      if (target) return handover.answer(this, target, importerId, request)
      const isGlob = specifier.includes('*') || request.custom?.['vite:import-glob']
      if (isGlob) return aliases.mapPattern(specifier, aliases.importerOf(importerId)) ?? null
    }
    if (this.environment || specifier.includes('\0')) return null

    // Rollup has no resolver to speak of: it gets project files that no other plugin finds.
    const found = resolver.resolveSync(specifier, fileOf(importerId) ?? './', kind)
    if (found.type !== 'file' || inNodeModules(found.path)) return null
    const others = this.resolve(specifier, importerId, { ...request, skipSelf: true })
    return others.then((resolved) => resolved ?? found.path + (found.suffix ?? ''))
  }

  const plugin = {
    name: 'resolvent',
    enforce: 'pre',
    /** @type {{ filter?: object, handler: typeof resolveId }} */
    resolveId: { handler: resolveId },

    config() {
      // Only Vite calls this hook, and it needs to be asked about far less than Rollup.
      plugin.resolveId.filter = { id: { exclude: NEVER_ALIAS } }
      return { worker: { plugins: () => [{ ...resolvent(options), config: undefined }] } }
    },

    /** @param {Config} config */
    configResolved(config) {
      addDevSsrPlugin(config, findAlias)
    },

    /** @param {DevServer} server */
    configureServer(server) {
      server.watcher.on('all', (event, file) => {
        resolver.invalidate(file)
        for (const environment of Object.values(server.environments)) {
          states.get(environment)?.watch?.updateDevServer(environment, event, file)
        }
      })
    },

    /** @this {Context} */
    buildStart() {
      const state = stateOf(this)
      resolver.refresh()
      state.build = this
      state.handover = new Handover(this.environment)
      state.watch?.renew(this)
      if (this.environment) reachPrivateResolvers(this, this.environment.config, state.aliases)
    },

    /**
     * @this {Context}
     * @param {string} file
     */
    watchChange(file) {
      const state = stateOf(this)
      if (this.environment?.config.command !== 'serve' && state.watch?.configChanged(file)) state.configChanged = true
    },

    /**
     * Rollup keeps a cached module's resolved imports unless it is transformed again.
     * @this {Context}
     */
    shouldTransformCachedModule() {
      return stateOf(this).configChanged ? true : null
    },

    /**
     * @this {Context}
     * @param {Error} [error]
     */
    buildEnd(error) {
      if (!error) stateOf(this).configChanged = false
    },
  }
  return plugin
}

module.exports = resolvent
module.exports.default = resolvent
