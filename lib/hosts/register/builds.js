// Which tsconfig a compiled file came from, and where the targets of its aliases were compiled to.
// Neither needs the sources, which a deployment often leaves out.
'use strict'

const fs = require('node:fs')
const path = require('node:path')
const { configOf, upwardsFrom } = require('../shared.js')
const { nodeOptions } = require('../../node-flags.js')
const { internals } = require('../../internals.js')

/** @import { Resolver } from '../../../index.js' */

/**
 * @typedef {object} Build A tsconfig with an `outDir`.
 * @property {Resolver} resolver Uses this config for every importer.
 * @property {string} path
 * @property {string} outDir
 * @property {string} [rootDir] Absent where tsc works it out from the sources.
 * @property {string} [baseUrl]
 */

const TYPESCRIPT_FILE = /\.(?:[cm]?ts|tsx)$/
const CONFIG_NAME = /^[jt]sconfig(?:[.-].+)?\.json$/

class Builds {
  #base
  /** By the config's path. @type {Map<string, { build?: Build, references: string[] }>} */
  #configs = new Map()
  /** The builds of a folder's configs and their references. @type {Map<string, Build[]>} */
  #families = new Map()

  /** @param {Resolver} base */
  constructor(base) {
    this.#base = base
  }

  /**
   * The nearest configs whose `outDir` holds the file, the innermost `outDir` first.
   * @param {string} file
   */
  thatEmitted(file) {
    for (const folder of upwardsFrom(folderOf(file))) {
      const found = this.#familyIn(folder).filter(({ outDir }) => holds(outDir, file))
      if (found.length > 0) return found.sort((a, b) => b.outDir.length - a.outDir.length)
    }
    return []
  }

  /**
   * Absolute paths to try for an alias, in order. The last for each target is the target itself, for what is not built.
   * @param {string} specifier
   * @param {string} importer
   * @param {Build} build
   */
  * placesOf(specifier, importer, build) {
    if (/^\.{1,2}(?:[\\/]|$)/.test(specifier)) return
    const targets = internals(build.resolver).pathsCandidates(specifier, importer)
    if (targets.length === 0 && build.baseUrl && !path.isAbsolute(specifier)) {
      targets.push(path.join(build.baseUrl, specifier))
    }
    for (const target of targets) {
      const own = rootsOf(build, target, specifier, importer).map((root) => emitted(target, root, build))
      const owner = this.#ownerOf(target)
      const other = owner && owner.path !== build.path
        ? rootsOf(owner, target, specifier).map((root) => emitted(target, root, owner))
        : []
      // A referenced project is built by itself. Any other file is compiled along with whatever imports it.
      const isReferenced = owner && this.#read(build.path).references.includes(owner.path)
      yield* isReferenced ? [...other, ...own] : [...own, ...other]
      yield target
    }
  }

  /** @param {string} target */
  #ownerOf(target) {
    const config = configOf(this.#base, path.join(target.replace(/\.[cm]?[jt]sx?$/, ''), 'index.ts'))
    return config && this.#read(config.path).build
  }

  /** @param {string} folder */
  #familyIn(folder) {
    let family = this.#families.get(folder)
    if (!family) {
      const files = new Set(configsIn(folder))
      for (const file of files) for (const reference of this.#read(file).references) files.add(reference)
      family = [...files].flatMap((file) => this.#read(file).build ?? [])
      this.#families.set(folder, family)
    }
    return family
  }

  /** @param {string} file */
  #read(file) {
    let known = this.#configs.get(file)
    if (!known) this.#configs.set(file, (known = readConfig(this.#base.withOptions({ tsconfig: file }), file)))
    return known
  }
}

/**
 * @param {Resolver} resolver
 * @param {string} file
 * @returns {{ build?: Build, references: string[] }}
 */
function readConfig(resolver, file) {
  const config = configOf(resolver, file)
  if (!config) return { references: [] }
  const { outDir, rootDir, baseUrl, composite } = /** @type {Record<string, any>} */ (config.compilerOptions)
  const build = outDir && {
    resolver,
    path: config.path,
    outDir: realPath(outDir),
    rootDir: rootDir ?? (composite ? path.dirname(config.path) : undefined),
    baseUrl,
  }
  return { build, references: internals(resolver).references(file) }
}

/**
 * The folders that `outDir` may mirror, outermost first. Without a `rootDir` tsc takes the one that all sources share,
 * which lies above the target. Guesses are limited, lest `@/missing/name` be taken for `dist/name.js`.
 * @param {Build} build
 * @param {string} target
 * @param {string} specifier
 * @param {string} [importer] A file that the build emitted.
 */
function rootsOf(build, target, specifier, importer) {
  if (build.rootDir) return holds(build.rootDir, target) ? [build.rootDir] : []
  const home = path.dirname(build.path)
  const aliasFolder = withoutSharedEnd(target, specifier)
  /** @param {string} root */
  const isPlausible = (root) =>
    holds(root, home) || path.dirname(root) === home || (holds(home, root) && holds(root, aliasFolder))
  const above = [...upwardsFrom(path.resolve(target))].reverse()
  const proven = above.filter((root) => importer && hasSource(path.join(root, path.relative(build.outDir, importer))))
  return proven.length > 0 ? proven : above.filter(isPlausible)
}

/**
 * `/app/src` for `/app/src/a/b` and `@/a/b`.
 * @param {string} target
 * @param {string} specifier
 */
function withoutSharedEnd(target, specifier) {
  const names = specifier.split('/')
  let folder = target
  while (names.pop() === path.basename(folder)) folder = path.dirname(folder)
  return folder
}

/** @param {string} output */
function hasSource(output) {
  const stem = output.replace(/\.[cm]?jsx?$/, '')
  return ['.ts', '.tsx', '.mts', '.cts'].some((extension) => fs.existsSync(stem + extension))
}

/**
 * @param {string} target
 * @param {string} root
 * @param {Build} build
 */
function emitted(target, root, { outDir }) {
  const rest = path.relative(root, target).replace(/\.([cm]?)ts$|\.[jt]sx$/, '.$1js')
  return path.join(outDir, rest, rest === '' || /[\\/]$/.test(target) ? path.sep : '')
}

/**
 * tsconfig.json first, then the likes of tsconfig.build.json.
 * @param {string} folder
 */
function configsIn(folder) {
  let names = ['tsconfig.json']
  try {
    names = fs.readdirSync(folder).filter((name) => CONFIG_NAME.test(name))
  } catch {
    // A folder may be entered and yet not listed.
  }
  return names.sort((a, b) => a.length - b.length).map((name) => path.join(folder, name))
}

/**
 * @param {string} folder
 * @param {string} file
 */
function holds(folder, file) {
  const rest = path.relative(folder, file)
  return rest !== '..' && !rest.startsWith(`..${path.sep}`) && !path.isAbsolute(rest)
}

/** @param {string} importer */
const folderOf = (importer) => (importer.endsWith(path.sep) ? path.resolve(importer) : path.dirname(importer))

/**
 * Node names importers by their real paths.
 * @param {string} folder
 */
function realPath(folder) {
  try {
    return nodeOptions().preserveSymlinks ? folder : fs.realpathSync(folder)
  } catch {
    return folder
  }
}

module.exports = { Builds, TYPESCRIPT_FILE }
