// What the tsconfigs say during one build, and which files that rests on.
'use strict'

const path = require('node:path')
const { isNamedAlias, isRelative } = require('../alias-targets.js')
const { aliasTargetsOf, configFault, configOf, inNodeModules } = require('../shared.js')

/** @import { AliasTarget, Explanation, Resolver } from '../../../index.js' */
/** @import { Dependencies } from './host.js' */

/** Resolving this reads the importer's config and nothing else. */
const NO_FILE = 'data:,'

class Aliases {
  #configReader
  /** For each importer, a text that is equal for those with the same aliases. @type {Map<string, string>} */
  #configs = new Map()
  /** By config and specifier. @type {Map<string, AliasTarget[]>} */
  #targets = new Map()
  /** By config and folder. @type {Map<string, Explanation['dependencies']>} */
  #configFiles = new Map()
  /** @type {Set<string>} */
  #faults = new Set()
  /** @type {(fault: string) => void} */
  #warn = () => {}

  /** @param {Resolver} resolver */
  constructor(resolver) {
    this.resolver = resolver
    // With any version given, nothing rests on the search for TypeScript, which goes up to the root of the disk.
    this.#configReader = resolver.withOptions({ typescriptVersion: '6.0.0' })
  }

  /**
   * Asks the disk what has changed, since `compiler.run()` can be called again with no watcher to tell.
   * @param {(fault: string) => void} warn
   */
  beginBuild(warn) {
    this.resolver.refresh()
    this.#configs.clear()
    this.#targets.clear()
    this.#configFiles.clear()
    this.#faults.clear()
    this.#warn = warn
  }

  /**
   * Also adds the configs that were read or looked for to `dependencies`. Without targets they count too, since an
   * edit can add an alias.
   * @param {string} specifier
   * @param {string} importer
   * @param {Dependencies} dependencies
   */
  targetsOf(specifier, importer, dependencies) {
    if (isRelative(specifier)) return []
    const config = remember(this.#configs, importer, () => this.#identifyConfig(importer))
    const folder = importer.slice(0, importer.lastIndexOf(path.sep))
    const trace = () => this.#configReader.explain(NO_FILE, importer).dependencies
    addDependencies(dependencies, remember(this.#configFiles, `${config}\0${folder}`, trace))
    return remember(this.#targets, `${config}\0${specifier}`, () => {
      const targets = aliasTargetsOf(this.resolver, specifier, importer)
      // Loaders name files by their absolute paths, and those must not be searched for.
      return path.isAbsolute(specifier) ? targets.filter(isNamedAlias) : targets
    })
  }

  /**
   * For the folder of `require.context` or of a template. webpack asks for `@` where the source has `@/${name}`,
   * which the key `@/*` does not match. So this asks where a file in the folder would be.
   * @type {Aliases['targetsOf']}
   */
  folderTargetsOf(specifier, importer, dependencies) {
    const ofFile = this.targetsOf(`${specifier.replace(/\/$/, '')}/file`, importer, dependencies)
      .filter((target) => path.basename(target.path) === 'file')
      .map((target) => ({ ...target, path: path.dirname(target.path) }))
    const all = [...ofFile, ...this.targetsOf(specifier, importer, dependencies)]
    return all.filter((target, index) => all.findIndex((other) => other.path === target.path) === index)
  }

  /**
   * webpack's error for a missing module cannot tell that a broken tsconfig is the cause.
   * @param {string} importer
   */
  reportFault(importer) {
    const fault = configFault(this.resolver, importer)
    if (!fault || this.#faults.has(fault)) return
    this.#faults.add(fault)
    this.#warn(fault)
  }

  /** @param {string} importer */
  #identifyConfig(importer) {
    // Of two such paths with one config, a linked package gets its aliases and an installed one does not.
    if (inNodeModules(importer)) return importer
    const config = configOf(this.resolver, importer)
    // A file that its config does not list also gets the aliases of the references.
    return `${config?.listsFile} ${config?.path}`
  }
}

/** @type {<T>(known: Map<string, T>, key: string, compute: () => T) => T} */
function remember(known, key, compute) {
  let value = known.get(key)
  if (value === undefined) known.set(key, (value = compute()))
  return value
}

/**
 * webpack watches these, and drops what it has cached, on disk too, when one of them changes.
 * @param {Dependencies} to
 * @param {Explanation['dependencies']} from
 */
function addDependencies(to, { files, missing }) {
  for (const file of files) to.fileDependencies?.add(file)
  for (const file of missing) to.missingDependencies?.add(file)
}

/**
 * A loader names only a folder. So does a request that comes out of a package.json, which keeps the first issuer.
 * @param {string} folder
 * @param {string | null | undefined} issuer
 */
function importerOf(folder, issuer) {
  return issuer && path.dirname(issuer) === folder ? issuer : path.join(folder, path.sep)
}

module.exports = { Aliases, addDependencies, importerOf }
