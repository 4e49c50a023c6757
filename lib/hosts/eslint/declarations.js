// Chooses between a module's code and its declarations. `named` needs the declarations, since code exports no types.
// But rules such as `no-duplicates` and `no-cycle` take a path for the module itself, and one path must be one module.
'use strict'

const { inNodeModules, packageFolderOf, packageNameOf } = require('../shared.js')
const { TYPESCRIPT } = require('./code.js')
const { namesThatMayShare } = require('./other-names.js')

/** @import { Resolver } from '../../../index.js' */
/** @import { CodeFinder } from './code.js' */
/** @import { Disk } from './disk.js' */
/** @import { LookupOptions, Request } from './lookup.js' */

const DEFINITELY_TYPED = /[\\/]node_modules[\\/]@types[\\/]/
const MAY_IMPORT_TYPES = /\.(?:[cm]?ts|tsx|vue|svelte|astro)$/
/** Declarations without these words describe only values, which the code shows as well. */
const MAY_EXPORT_TYPES = /\b(?:type|interface|namespace|module|enum|import|from)\b/

class Declarations {
  #resolver
  #options
  #disk
  #code
  /** @type {Resolver | undefined} */
  #typeResolver

  /**
   * @param {Resolver} resolver
   * @param {LookupOptions} options
   * @param {Disk} disk
   * @param {CodeFinder} code
   */
  constructor(resolver, options, disk, code) {
    this.#resolver = resolver
    this.#options = options
    this.#disk = disk
    this.#code = code
  }

  /**
   * The answer for a module that has no code.
   * @param {Request} request
   * @returns {string | null | undefined} Null if it exists, but its declarations stand for another module too.
   */
  withoutCode(request) {
    const types = this.#find(request)
    if (!types) return undefined
    const name = packageStoodInFor(types, request.source)
    if (name && (!this.#options.alwaysTryTypes || this.#isDeclaredButMissing(name, request.folder))) return undefined
    return this.#belongToAnother(types, undefined, request) ? null : types
  }

  /**
   * The file that stands for a JavaScript module.
   * @param {string} code
   * @param {Request} given
   */
  typesOrCode(code, given) {
    const request = this.#byPackageName(code, given)
    const types = this.#find(request)
    // tsc knows nothing of an `alias` that puts a project file in a package's place.
    if (!types || (inNodeModules(types) && !inNodeModules(code))) return code
    if (this.#isOwnCode(code, request) && !this.#areNeeded(types, request)) return code
    if (this.#belongToAnother(types, code, request)) return code
    // `no-extraneous-dependencies` takes a path in `@types/x` for a use of that package. So it gets one only where
    // it has no complaint about `x`.
    const name = packageStoodInFor(types, request.source)
    if (!name || inNodeModules(request.importer)) return types
    return this.#disk.declares(request.folder, name, ['dependencies', 'peerDependencies']) ? types : code
  }

  /** @param {Request} request */
  #find({ source, importer, kind }) {
    const { compilerOptions, conditions = [], platform = 'node' } = this.#options
    // Whether an import suits the project's `moduleResolution` is for tsc to report.
    this.#typeResolver ??= this.#resolver.withOptions({
      mode: 'typescript',
      conditions: platform === 'neutral' ? conditions : [...conditions, platform],
      compilerOptions: { ...compilerOptions, module: 'esnext', moduleResolution: 'bundler' },
    })
    const file = this.#typeResolver.resolveSync(source, importer, kind ?? 'import').path
    return file && TYPESCRIPT.test(file) ? file : undefined
  }

  /**
   * `x/dist/index.js` is asked for as `x` where both load the same code, so that both get the same answer.
   * @param {string} code
   * @param {Request} request
   */
  #byPackageName(code, request) {
    const source = packageNameOf(request.source)
    if (!source || source === request.source) return request
    return this.#code.find({ ...request, source }).path === code ? { ...request, source } : request
  }

  /**
   * Code of the importer's own package is linted too, and rules must recognise it when an import leads back to it.
   * @param {string} code
   * @param {Request} request
   */
  #isOwnCode(code, { importer }) {
    if (inNodeModules(code)) return false
    return packageFolderOf(this.#resolver, code) === packageFolderOf(this.#resolver, importer)
  }

  /**
   * Whether a type may be imported from the declarations. The plugins share an answer among the files of a folder,
   * so the importer's neighbours count too.
   * @param {string} types
   * @param {Request} request
   */
  #areNeeded(types, { source, importer, folder }) {
    if (!MAY_EXPORT_TYPES.test(this.#disk.textOf(types))) return false
    if (MAY_IMPORT_TYPES.test(importer)) return true
    const neighbours = this.#disk.filesIn(folder).filter((file) => MAY_IMPORT_TYPES.test(file))
    const mentions = [`'${source}'`, `"${source}"`]
    return neighbours.some((file) => mentions.some((mention) => this.#disk.textOf(file).includes(mention)))
  }

  /**
   * Of several modules with the same declarations, such as `svelte` and `svelte/store`, only the first gets them.
   * @param {string} types
   * @param {string | undefined} code
   * @param {Request} request
   */
  #belongToAnother(types, code, request) {
    for (const { source, isMadeUp } of namesThatMayShare(types, request, this.#resolver, this.#disk)) {
      const other = { ...request, source }
      if (this.#find(other) === types) return isMadeUp || this.#code.find(other).path !== code
    }
    // No manifest lists these names, as with `./a.js` and `./a.jsx`. The first that a folder asks for gets the file.
    const key = `${request.folder}\0${request.kind}\0${types}`
    return code !== undefined && this.#disk.remember('owner of declarations', key, () => code) !== code
  }

  /**
   * @param {string} name
   * @param {string} folder
   */
  #isDeclaredButMissing(name, folder) {
    // Plug'n'Play has no node_modules, and lets nothing that is declared go missing.
    if (process.versions.pnp) return false
    const isDeclared = this.#disk.declares(folder, name, ['dependencies', 'devDependencies'])
    return isDeclared && !this.#disk.installedPackage(folder, name)
  }
}

/**
 * `x`, where `source` asks for `x` and `file` is in `@types/x`.
 * @param {string} file
 * @param {string} source
 */
function packageStoodInFor(file, source) {
  return DEFINITELY_TYPED.test(file) && !source.startsWith('@types/') ? packageNameOf(source) : undefined
}

module.exports = { Declarations }
