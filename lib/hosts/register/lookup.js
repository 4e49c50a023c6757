// Finds files that Node can load, under one set of conditions.
'use strict'

const fs = require('node:fs')
const path = require('node:path')
const { inNodeModules } = require('../shared.js')

/** @import { Kind, Resolver } from '../../../index.js' */

const TYPESCRIPT_FILE = /\.(?:[cm]?ts|tsx)$/
const DECLARATION_FILE = /\.d\.[cm]?ts$/

/** Each method gives the file for a specifier and an importer, if there is one. */
class Lookup {
  #kind
  #sources
  #scripts
  #withoutTsconfig

  /**
   * @param {Resolver} base
   * @param {string[]} conditions
   */
  constructor(base, conditions) {
    this.#kind = /** @type {Kind} */ (conditions.includes('import') ? 'import' : 'require')
    // A program may write a module and then load it, so nothing on disk is taken on trust.
    this.#sources = base.withOptions({ conditions, maxAge: 0 })
    this.#scripts = this.#sources.withOptions({
      extensions: ['.js', '.json', '.node', '.mjs', '.cjs'],
      extensionAlias: {},
      compilerOptions: { customConditions: [] },
    })
    this.#withoutTsconfig = this.#scripts.withOptions({ tsconfig: false })
  }

  /**
   * Only adds an extension or an index file.
   * @type {(specifier: string, importer: string) => string | undefined}
   */
  completed(specifier, importer) {
    return unlessTypeScript(this.#file(this.#withoutTsconfig, specifier, importer))
  }

  /**
   * The entry point of a built library with `exports` or `module`, but no `main`. Only an alias finds that, not a path.
   * @param {string} folder
   */
  library(folder) {
    const manifest = path.join(folder, 'package.json')
    if (!fs.existsSync(manifest)) return undefined
    const resolver = this.#withoutTsconfig.withOptions({ compilerOptions: { paths: { '~': [folder] } } })
    return unlessTypeScript(this.#file(resolver, '~', manifest))
  }

  /**
   * Follows the tsconfig's aliases to what any Node can run.
   * @type {(specifier: string, importer: string) => string | undefined}
   */
  script(specifier, importer) {
    return unlessTypeScript(this.#file(this.#scripts, specifier, importer))
  }

  /**
   * Follows the whole tsconfig, to TypeScript files too.
   * @type {(specifier: string, importer: string) => string | undefined}
   */
  source(specifier, importer) {
    const file = this.#file(this.#sources, specifier, importer)
    // Node strips no types inside node_modules.
    return file && (inNodeModules(file) || DECLARATION_FILE.test(file)) ? unlessTypeScript(file) : file
  }

  /** @type {(resolver: Resolver, specifier: string, importer: string) => string | undefined} */
  #file(resolver, specifier, importer) {
    const result = resolver.resolveSync(specifier, importer, this.#kind)
    return result.type === 'file' && !result.suffix ? result.path : undefined
  }
}

/** @param {string | undefined} file */
function unlessTypeScript(file) {
  return file && TYPESCRIPT_FILE.test(file) ? undefined : file
}

module.exports = { Lookup, TYPESCRIPT_FILE }
