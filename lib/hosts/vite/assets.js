// Aliases in CSS, `new URL()` and `import()` of a template. Vite resolves those with private resolvers that
// run no plugin, but do read `resolve.alias`.
'use strict'

const { MAYBE_ALIAS, fileOf, withSlashes } = require('./ids.js')

/** @import { Aliases } from './aliases.js' */
/** @import { Config, Context } from './host.js' */

/** Vite 9 drops `customResolver`. */
const LAST_SUPPORTED_VITE = 8
const DECLARATION = /\.d\.[cm]?ts$/

/**
 * Appends an entry that asks `aliases`. Call it once the build has started: the private resolvers read the
 * list on first use, whereas the main pipeline has taken its copy by then. There, an entry this wide would
 * switch off SSR externals and the native alias plugin.
 * @param {Context} context
 * @param {Config} config
 * @param {Aliases} aliases
 */
function reachPrivateResolvers(context, config, aliases) {
  const entries = config.resolve.alias
  const isSupported = parseInt(context.meta.viteVersion ?? '') <= LAST_SUPPORTED_VITE
  if (!isSupported || entries.some(({ find }) => find === MAYBE_ALIAS)) return
  entries.push({
    find: MAYBE_ALIAS,
    replacement: '$&',
    customResolver(specifier, importerId) {
      // A worker's main pipeline is set up late enough to see this entry. It has the plugin for that.
      const isMainPipeline = this.environment?.mode === 'build' && this.environment.config.isWorker
      return resolveAsset(this, aliases, specifier, isMainPipeline ? undefined : importerId)
    },
  })
}

/**
 * Each private resolver has rules of its own, such as Sass's `_partial.scss`, so it is the one to try each path.
 * @param {Context} context
 * @param {Aliases} aliases
 * @param {string} specifier
 * @param {string | undefined} importerId
 */
async function resolveAsset(context, aliases, specifier, importerId) {
  if (!fileOf(importerId)) return null
  const importer = aliases.importerOf(importerId)
  const attempt = (/** @type {string} */ id) => context.resolve(id, importerId, { skipSelf: true }).catch(() => null)
  for (const candidate of aliases.candidates(specifier, importer)) {
    const found = await attempt(withSlashes(candidate))
    if (!found || DECLARATION.test(found.id)) continue
    // In CSS and in a URL, `a.png` is first of all the file next to the importer.
    const sibling = await attempt(`./${specifier}`)
    return sibling && sibling.id === (await attempt(specifier))?.id ? sibling : found
  }
  const isTemplate = specifier.includes('${') || specifier.includes('*')
  return (isTemplate && aliases.mapPattern(specifier, importer)) || null
}

module.exports = { reachPrivateResolvers }
