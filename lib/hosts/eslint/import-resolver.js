// Answers lint rules quickly in a run over many files, and truthfully in an editor that lives for days.
'use strict'

const fs = require('node:fs')
const path = require('node:path')
const { Resolver } = require('../../index.js')
const { Expiry, IS_SINGLE_RUN } = require('../expiry.js')
const { aliasTargetsOf, configFault, configOf, misuse, withPackageMapOfNode } = require('../shared.js')
const { Disk } = require('./disk.js')
const { Lookup } = require('./lookup.js')
const { Projects } = require('./projects.js')
const { spellForRules } = require('./spelling.js')

/** @import { Kind } from '../../../index.js' */
/** @import { EslintOptions, EslintResult } from '../../../eslint.js' */
/** @import { Request } from './lookup.js' */

/** The plugins keep a hit this long themselves. */
const DEFAULT_MAX_AGE = 30_000
/** `module` comes first because rules can read the exports of an ES module only. */
const MAIN_FIELDS = ['module', 'jsnext:main', 'main']
const BUN_BUILTIN = /^bun(?::|$)/

/** @type {Set<string>} */
const reportedFaults = new Set()

class ImportResolver {
  #bun
  #maxAge
  #preserveSymlinks
  #expiry
  #projects
  #disk
  /** This one trusts what it has read since the last expiry. */
  #cached
  /** This one asks the disk every time. */
  #uncached

  /** @param {EslintOptions} options */
  constructor(options) {
    if (typeof options !== 'object' || options === null) throw misuse('the options must be an object')
    const { project, alwaysTryTypes = true, preferTypes = true, bun, noWarnOnMultipleProjects, ...rest } = options
    const { maxAge = DEFAULT_MAX_AGE } = rest
    for (const [name, value] of Object.entries({ alwaysTryTypes, preferTypes, bun, noWarnOnMultipleProjects })) {
      if (typeof (value ?? false) !== 'boolean') throw misuse(`the option '${name}' must be true or false`)
    }
    if (project !== undefined && (rest.tsconfig !== undefined || rest.mode === 'node')) {
      throw misuse("the option 'project' goes with neither the option 'tsconfig' nor mode 'node'")
    }
    if (!(typeof maxAge === 'number' && maxAge >= 0)) throw misuse("the option 'maxAge' must be a number, 0 or more")
    this.#bun = bun ?? 'bun' in process.versions
    this.#maxAge = maxAge
    this.#expiry = new Expiry(maxAge)
    this.#preserveSymlinks = rest.preserveSymlinks
    this.#projects = project === undefined ? undefined : new Projects(project)
    const isDefaultTarget = (rest.mode ?? 'bundler') === 'bundler' && !rest.platform && !rest.mainFields
    const mainFields = isDefaultTarget ? MAIN_FIELDS : rest.mainFields
    const projectRoot = rest.projectRoot ?? (rest.mode === 'node' ? undefined : process.cwd())
    const resolver = new Resolver(withPackageMapOfNode({ ...rest, mainFields, projectRoot, maxAge: Infinity }))
    this.#disk = new Disk(maxAge > 0 ? resolver : resolver.withOptions({ maxAge: 0 }))
    this.#cached = new Lookup(resolver, { ...rest, alwaysTryTypes, preferTypes }, this.#disk)
    this.#uncached = this.#cached.withOptions({ maxAge: 0 })
  }

  /**
   * Nothing tells a resolver that the disk changed. So a miss is always checked again, and a hit is checked
   * to exist: eslint-plugin-import crashes on a path that does not.
   * @param {string} source
   * @param {string} file
   * @param {Kind} [kind]
   * @returns {EslintResult}
   */
  resolve(source, file, kind) {
    if (this.#bun && BUN_BUILTIN.test(source)) return { found: true, path: null }
    const importer = path.isAbsolute(file) ? file : path.resolve(file)
    if (this.#expiry.isDue()) this.#refresh()
    const request = { source, importer, folder: path.dirname(importer), kind }

    const cached = this.#maxAge > 0 ? this.#find(this.#cached, request) : undefined
    if (cached === null || (cached !== undefined && (IS_SINGLE_RUN || fs.existsSync(cached)))) {
      return { found: true, path: cached }
    }
    if (cached !== undefined) this.#disk.forget()
    const fresh = this.#find(this.#uncached, request)
    if (fresh !== undefined) return { found: true, path: fresh }
    if (!source.startsWith('.')) this.#disk.remember('faults', request.folder, () => this.#reportFault(request))
    return { found: false }
  }

  #refresh() {
    if (this.#maxAge > 0) this.#cached.resolver.refresh()
    this.#disk.forget()
    this.#projects?.forgetChoices()
  }

  /**
   * @param {Lookup} automatic
   * @param {Request} request
   */
  #find(automatic, request) {
    for (const importer of this.#spellingsOfImporter(automatic, request)) {
      const found = this.#lookupFor(importer, automatic).find({ ...request, importer })
      if (found !== undefined) return found && spellForRules(this.#disk, found, request.source, request.folder)
    }
    return undefined
  }

  /**
   * The real path comes first, since a tsconfig's `extends` holds only where it really is. But a linked folder that
   * no config of its own lists takes the aliases of the project that it is linked into.
   * @param {Lookup} automatic
   * @param {Request} request
   */
  #spellingsOfImporter({ resolver }, request) {
    const { source, importer } = request
    const real = this.#realImporter(request)
    if (real === importer) return [importer]
    const isBorrowed = !configOf(resolver, real)?.listsFile && aliasTargetsOf(resolver, source, importer).length > 0
    return isBorrowed ? [importer, real] : [real, importer]
  }

  /** @param {Request} request */
  #realImporter({ importer, folder }) {
    const real = this.#preserveSymlinks ? folder : (this.#disk.realPathOf(folder) ?? folder)
    return real === folder ? importer : path.join(real, path.basename(importer))
  }

  /**
   * @param {string} importer
   * @param {Lookup} automatic
   */
  #lookupFor(importer, automatic) {
    return this.#projects?.lookupFor(importer, automatic) ?? automatic
  }

  /**
   * A mistake in the tsconfig is printed rather than thrown, because under `no-cycle` a throw ends the whole run.
   * @param {Request} request
   */
  #reportFault(request) {
    const real = this.#realImporter(request)
    const fault = configFault(this.#lookupFor(real, this.#uncached).resolver, real)
    if (!fault || reportedFaults.has(fault)) return
    reportedFaults.add(fault)
    console.warn(`resolvent: ${fault}`)
  }
}

module.exports = { ImportResolver }
