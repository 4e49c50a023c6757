// resolvent answers at two moments: for an alias before Node is asked, and for anything that Node has refused.
'use strict'

const fs = require('node:fs')
const { isBuiltin } = require('node:module')
const path = require('node:path')
const { Resolver, nodeOptions } = require('../../index.js')
const { folderOfPinnedPackage, isNamedAlias, isRelative } = require('../alias-targets.js')
const { aliasTargetsOf, configFault, inNodeModules } = require('../shared.js')
const { Builds } = require('./builds.js')
const { Lookup, TYPESCRIPT_FILE } = require('./lookup.js')

/** @import * as api from '../../../index.js' */

/**
 * A file that an alias leads to.
 * @typedef {object} Match
 * @property {string} file
 * @property {api.AliasTarget} target
 * @property {() => boolean} isTscsChoice For `baseUrl` and the key `*`: whether tsc took this file over a package.
 */

const CODE_FILE = /\.(?:[cm]?[jt]s|[jt]sx|node)$/
const OTHER_LOADER = /--(?:experimental-)?loader\b|--import[= ](?!"?resolvent\/register)/

/** Reads each config once. The conditions come with each request. */
const base = new Resolver({ ...nodeOptions(), conditions: [], mainFields: ['main'], projectRoot: process.cwd() })
const builds = new Builds(base)
/** @type {api.Resolver | undefined} */
let likeTsc

/** @type {Map<string, Lookup>} */
const lookups = new Map()

/** @param {string[]} conditions */
function lookupFor(conditions) {
  const key = conditions.join()
  let lookup = lookups.get(key)
  if (!lookup) lookups.set(key, (lookup = new Lookup(base, conditions)))
  return lookup
}

/**
 * The file of an alias that outranks whatever Node would find: one with code that tsc checked and this process can run.
 * @param {string} specifier
 * @param {string} importer
 * @param {string[]} conditions
 * @returns {string | undefined}
 */
function findBeforeNode(specifier, importer, conditions) {
  if (isRelative(specifier) || isBuiltin(specifier) || inNodeModules(importer)) return undefined
  const lookup = lookupFor(conditions)
  for (const { file, target, isTscsChoice } of aliasMatches(lookup, specifier, importer)) {
    const pinnedIn = folderOfPinnedPackage(target, specifier)
    if (pinnedIn) {
      const pinned = lookup.completed(specifier, pinnedIn)
      return pinned === lookup.completed(specifier, importer) ? undefined : pinned
    }
    // tsc never takes `widgets` for widgets.json.
    const isNamedInFull = file.endsWith('.json') && target.path.endsWith('.json')
    if (!CODE_FILE.test(file) && !isNamedInFull) continue
    // A wrapper such as src/redis.js that imports 'redis' means the package, not itself.
    return file !== importer && canRun(file, importer) && (isNamedAlias(target) || isTscsChoice()) ? file : undefined
  }
  return undefined
}

/**
 * The file for a request that Node has refused.
 * @param {string} specifier
 * @param {string} importer
 * @param {string[]} conditions
 * @returns {string | undefined}
 */
function findAfterNode(specifier, importer, conditions) {
  const lookup = lookupFor(conditions)
  if (inNodeModules(importer)) return lookup.completed(specifier, importer)

  const [build] = buildsOf(importer)
  let file
  if (build) {
    const [match] = aliasMatches(lookup, specifier, importer)
    file = match?.file ?? lookup.completed(specifier, importer)
  } else {
    file = fromSource(lookup, specifier, importer)
  }
  if (!file && !isRelative(specifier)) reportFault(build?.resolver ?? base, importer)
  return file
}

/**
 * What the targets of an alias lead to, in order.
 * Compiled code never gets a TypeScript file: that would load a second copy of all that the file imports.
 * @param {Lookup} lookup
 * @param {string} specifier
 * @param {string} importer
 * @returns {Generator<Match>}
 */
function* aliasMatches(lookup, specifier, importer) {
  const emitters = buildsOf(importer)
  for (const build of emitters) {
    for (const target of targetsOf(build.resolver, specifier, importer)) {
      for (const output of build.outputsOf(target, importer)) {
        const file = output && lookup.completed(output, importer)
        // Without an `outDir` of its own, a target is its own output.
        if (file) yield { file, target, isTscsChoice: () => output !== target.path }
      }
      const file = lookup.completed(target.path, importer) ?? lookup.library(target.path)
      if (file) yield { file, target, isTscsChoice: () => false }
    }
  }
  if (emitters.length > 0) return
  for (const target of targetsOf(base, specifier, importer)) {
    const file = fromSource(lookup, target.path, importer) ?? lookup.library(target.path)
    if (file) yield { file, target, isTscsChoice: () => !tscFindsPackage(specifier, importer) }
  }
}

/**
 * @param {api.Resolver} resolver
 * @param {string} specifier
 * @param {string} importer
 */
function targetsOf(resolver, specifier, importer) {
  const targets = aliasTargetsOf(resolver, specifier, importer)
  // Programs load modules by their absolute paths, and those must not be searched for.
  return path.isAbsolute(specifier) ? targets.filter(isNamedAlias) : targets
}

/** @param {string} importer */
function buildsOf(importer) {
  return TYPESCRIPT_FILE.test(importer) ? [] : builds.thatEmitted(importer)
}

/**
 * Each importer prefers its own language, as `a.js` may have been compiled from the `a.ts` beside it.
 * @param {Lookup} lookup
 * @param {string} specifier
 * @param {string} importer
 */
function fromSource(lookup, specifier, importer) {
  if (TYPESCRIPT_FILE.test(importer)) return lookup.source(specifier, importer) ?? lookup.script(specifier, importer)
  const runsTypeScript = process.features.typescript || '.ts' in require.extensions
  return lookup.script(specifier, importer) ?? (runsTypeScript ? lookup.source(specifier, importer) : undefined)
}

/**
 * Node's own type stripping takes no JSX. Loaders such as ts-node and tsx do. A loader for CommonJS shows in
 * `require.extensions`. One for ES modules shows only in the flags, or by running an importer that Node could not.
 * @param {string} file
 * @param {string} importer
 */
function canRun(file, importer) {
  if (!/\.[jt]sx$/.test(file) || path.extname(file) in require.extensions) return true
  if (!TYPESCRIPT_FILE.test(importer)) return false
  const flags = [...process.execArgv, process.env.NODE_OPTIONS].join(' ')
  return !process.features.typescript || importer.endsWith('.tsx') || OTHER_LOADER.test(flags)
}

/**
 * Under `node10`, tsc prefers a package with types to JavaScript under `baseUrl`.
 * @param {string} specifier
 * @param {string} importer
 */
function tscFindsPackage(specifier, importer) {
  likeTsc ??= base.withOptions({ mode: 'typescript', preserveSymlinks: true })
  return inNodeModules(likeTsc.resolveSync(specifier, importer).path ?? '')
}

/** @type {Set<string>} */
const reported = new Set()

/**
 * A miss keeps Node's error, which cannot tell that a broken tsconfig is the cause. The process is about to end,
 * too soon for `process.emitWarning` or for the stderr stream of a hooks thread.
 * @param {api.Resolver} resolver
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

module.exports = { findAfterNode, findBeforeNode }
