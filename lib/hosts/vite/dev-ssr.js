// Under dev SSR, Vite makes an installed package external before any plugin is asked, even where an alias
// has the same name. So such imports are rewritten just before Vite looks at them.
'use strict'

const { inNodeModules } = require('../shared.js')
const { MAYBE_ALIAS, withSlashes } = require('./ids.js')

/** @import { Target } from './aliases.js' */
/** @import { Config, Context, Environment } from './host.js' */

/** Cheap, and matches too much. The parser has the last word. */
const POSSIBLE_IMPORT = /\b(?:from|import)\s*\(?\s*(['"])([^'"\n]+)\1/g
const NODES_WITH_SOURCE = /^(?:ImportDeclaration|ImportExpression|Export(?:All|Named)Declaration)$/

/**
 * @param {Config} config
 * @param {(context: Context, specifier: string, importerId: string) => Target | undefined} findAlias
 */
function addDevSsrPlugin(config, findAlias) {
  const position = config.plugins.findIndex(({ name }) => name === 'vite:import-analysis')
  if (config.command !== 'serve' || position === -1) return
  const plugin = {
    name: 'resolvent:dev-ssr',
    applyToEnvironment: (/** @type {Environment} */ { config }) =>
      config.consumer === 'server' && config.resolve.noExternal !== true,
    /**
     * @this {Context}
     * @param {string} code
     * @param {string} id
     */
    transform(code, id) {
      if (inNodeModules(id)) return null
      const replacements = new Map()
      for (const [, , specifier] of code.matchAll(POSSIBLE_IMPORT)) {
        const target = MAYBE_ALIAS.test(specifier) ? findAlias(this, specifier, id) : undefined
        if (!target) continue
        const replacement = target.asPackage?.specifier ?? (target.shadows && withSlashes(target.file) + target.suffix)
        if (replacement && replacement !== specifier) replacements.set(specifier, replacement)
      }
      // No line moves, so the source map stays good.
      return replacements.size > 0 ? { code: replaceSources(code, this.parse(code), replacements), map: null } : null
    },
  }
  config.plugins.splice(position, 0, plugin)
}

/**
 * @param {string} code
 * @param {object} program
 * @param {Map<unknown, string>} replacements
 */
function replaceSources(code, program, replacements) {
  const sources = [...sourcesIn(program)].filter(({ value }) => replacements.has(value))
  for (const { start, end, value } of sources.sort((a, b) => b.start - a.start)) {
    code = code.slice(0, start) + JSON.stringify(replacements.get(value)) + code.slice(end)
  }
  return code
}

/**
 * @param {any} node
 * @returns {Generator<{ start: number, end: number, value: unknown }>}
 */
function* sourcesIn(node) {
  if (node.source && NODES_WITH_SOURCE.test(node.type)) yield node.source
  for (const child of Object.values(node)) {
    if (typeof child === 'object' && child !== null) yield* sourcesIn(child)
  }
}

module.exports = { addDevSsrPlugin }
