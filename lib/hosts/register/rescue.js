// Finds the file for a request that Node has refused.
'use strict'

const fs = require('node:fs')
const { configFault, inNodeModules } = require('../shared.js')
const { nodeOptions } = require('../../node-flags.js')
const { Resolver } = require('../../index.js')
const { Builds, TYPESCRIPT_FILE } = require('./builds.js')

/** @import { Build } from './builds.js' */

/** A program may write a module and then load it, so nothing on disk is taken on trust. */
const base = new Resolver({ maxAge: 0, mainFields: ['main'], preserveSymlinks: nodeOptions().preserveSymlinks })
const builds = new Builds(base)

/** The resolvers for one set of conditions. */
class Lookup {
  /** @param {string[]} conditions */
  constructor(conditions) {
    this.kind = /** @type {'import' | 'require'} */ (conditions.includes('import') ? 'import' : 'require')
    /** Follows the tsconfig to TypeScript files. */
    this.sources = base.withOptions({ conditions })
    /** Follows its aliases to what any Node can run. */
    this.scripts = this.sources.withOptions({
      extensions: ['.js', '.json', '.node', '.mjs', '.cjs'],
      extensionAlias: {},
      compilerOptions: { customConditions: [] },
    })
    /** Only adds extensions and index files. */
    this.plain = this.scripts.withOptions({ tsconfig: false })
  }

  /**
   * @param {'sources' | 'scripts' | 'plain'} resolver
   * @param {string} specifier
   * @param {string} importer
   * @param {boolean} [takesTypeScript]
   */
  file(resolver, specifier, importer, takesTypeScript = false) {
    const result = this[resolver].resolveSync(specifier, importer, this.kind)
    if (result.type !== 'file' || result.suffix) return undefined
    // Node strips no types inside node_modules.
    const canRun = !TYPESCRIPT_FILE.test(result.path) || (takesTypeScript && !inNodeModules(result.path))
    return canRun ? result.path : undefined
  }
}

/** @type {Map<string, Lookup>} */
const lookups = new Map()

/**
 * @param {string} specifier
 * @param {string} importer
 * @param {string[]} conditions
 * @returns {string | undefined}
 */
function rescue(specifier, importer, conditions) {
  const key = conditions.join()
  const lookup = lookups.get(key) ?? new Lookup(conditions)
  lookups.set(key, lookup)
  if (inNodeModules(importer)) return lookup.file('plain', specifier, importer)

  const isSource = TYPESCRIPT_FILE.test(importer)
  const makers = isSource ? [] : builds.thatEmitted(importer)
  const file = makers.length > 0
    ? fromOutput(lookup, specifier, importer, makers)
    : fromSource(lookup, specifier, importer, isSource)
  if (!file && !specifier.startsWith('.')) reportFault(makers[0]?.resolver ?? base, importer)
  return file
}

/**
 * Compiled code never gets a TypeScript file: that would load a second copy of all that the file imports.
 * @param {Lookup} lookup
 * @param {string} specifier
 * @param {string} importer
 * @param {Build[]} makers
 */
function fromOutput(lookup, specifier, importer, makers) {
  for (const build of makers) {
    for (const place of builds.placesOf(specifier, importer, build)) {
      const file = lookup.file('plain', place, importer)
      if (file) return file
    }
  }
  return lookup.file('plain', specifier, importer)
}

/**
 * Each importer prefers its own language, as `a.js` may have been compiled from the `a.ts` beside it.
 * @param {Lookup} lookup
 * @param {string} specifier
 * @param {string} importer
 * @param {boolean} isTypeScript If so, either Node or some other loader runs TypeScript.
 */
function fromSource(lookup, specifier, importer, isTypeScript) {
  const script = () => lookup.file('scripts', specifier, importer)
  const source = () => lookup.file('sources', specifier, importer, true)
  if (isTypeScript) return source() ?? script()
  return script() ?? (process.features.typescript ? source() : undefined)
}

/** @type {Set<string>} */
const reported = new Set()

/**
 * A miss keeps Node's error, which cannot tell that a broken tsconfig is the cause. The process is about to end,
 * too soon for `process.emitWarning` or for the stderr stream of a hooks thread.
 * @param {import('../../../index.js').Resolver} resolver
 * @param {string} importer
 */
function reportFault(resolver, importer) {
  const fault = configFault(resolver, importer)
  if (!fault || reported.has(fault)) return
  reported.add(fault)
  try {
    fs.writeSync(2, `resolvent: ${fault}\n`)
  } catch {
    // There is no stderr, and Node's error must not be replaced by that one.
  }
}

module.exports = { rescue }
