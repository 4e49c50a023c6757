// Answers lint rules quickly in a run over many files, and truthfully in an editor that lives for days.
'use strict'

const fs = require('node:fs')
const path = require('node:path')
const { misuse } = require('../../arguments.js')
const { configFault } = require('../shared.js')
const { Resolver } = require('../../index.js')
const { Folders } = require('./folders.js')
const { Lookup } = require('./lookup.js')
const { Projects } = require('./projects.js')

/** @import { Kind } from '../../../index.js' */
/** @import { EslintOptions, EslintResult } from '../../../eslint.js' */

/** As long as the plugins keep a hit themselves. */
const DEFAULT_MAX_AGE = 30_000
/** A run over many files never rests this long. An editor does, while its user changes something. */
const PAUSE = 1000
/** `module` comes first because rules can read the exports of an ES module only. */
const MAIN_FIELDS = ['module', 'jsnext:main', 'main']
const BUN_BUILTIN = /^bun(?::|$)/
/** The `eslint` command lints once and ends, so no file that it has found will be deleted between two lints. */
const IS_SINGLE_RUN = /[\\/](?:\.bin[\\/]eslint|eslint[\\/]bin[\\/]eslint\.js)$/.test(process.argv[1] ?? '')

/** @type {Set<string>} */
const reportedFaults = new Set()

class ImportResolver {
  #bun
  #maxAge
  #preserveSymlinks
  #checkedAt = performance.now()
  #askedAt = this.#checkedAt
  #projects
  #folders = new Folders()
  #checkedForFaults = new WeakSet()
  /** Trusts what it has seen since the last check. */
  #recent
  /** Trusts nothing. */
  #fresh

  /** @param {EslintOptions} options */
  constructor(options) {
    if (typeof options !== 'object' || options === null) throw misuse('the options must be an object')
    const { project, alwaysTryTypes = true, bun, noWarnOnMultipleProjects, ...rest } = options
    const { maxAge = DEFAULT_MAX_AGE } = rest
    for (const [name, value] of Object.entries({ alwaysTryTypes, bun, noWarnOnMultipleProjects })) {
      if (typeof (value ?? false) !== 'boolean') throw misuse(`the option '${name}' must be true or false`)
    }
    if (project !== undefined && (rest.tsconfig !== undefined || rest.mode === 'node')) {
      throw misuse("the option 'project' goes with neither the option 'tsconfig' nor mode 'node'")
    }
    if (!(typeof maxAge === 'number' && maxAge >= 0)) throw misuse("the option 'maxAge' must be a number, 0 or more")
    this.#bun = bun ?? 'bun' in process.versions
    this.#maxAge = maxAge
    this.#preserveSymlinks = rest.preserveSymlinks
    this.#projects = project === undefined ? undefined : new Projects(project)
    const isDefaultTarget = (rest.mode ?? 'bundler') === 'bundler' && !rest.platform && !rest.mainFields
    const mainFields = isDefaultTarget ? MAIN_FIELDS : rest.mainFields
    const resolver = new Resolver({ ...rest, mainFields, maxAge: Infinity })
    this.#recent = new Lookup(resolver, { ...rest, alwaysTryTypes })
    this.#fresh = this.#recent.withOptions({ maxAge: 0 })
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
    this.#expire()

    const recent = this.#maxAge > 0 ? this.#find(this.#recent, source, importer, kind) : undefined
    if (recent === null || (recent !== undefined && (IS_SINGLE_RUN || fs.existsSync(recent)))) {
      return { found: true, path: recent }
    }
    if (recent !== undefined) this.#folders = new Folders()
    const fresh = this.#find(this.#fresh, source, importer, kind)
    if (fresh !== undefined) return { found: true, path: fresh }
    if (!source.startsWith('.')) this.#reportFault(importer)
    return { found: false }
  }

  #expire() {
    const now = performance.now()
    if (now - this.#askedAt >= PAUSE || now - this.#checkedAt >= this.#maxAge) {
      if (this.#maxAge > 0) this.#recent.resolver.refresh()
      this.#folders = new Folders()
      this.#projects?.forgetChoices()
      this.#checkedAt = now
    }
    this.#askedAt = now
  }

  /**
   * @param {Lookup} automatic
   * @param {string} source
   * @param {string} importer
   * @param {Kind} [kind]
   */
  #find(automatic, source, importer, kind) {
    const folder = this.#folders.of(importer)
    // A tsconfig's `extends` only holds where it really is. But a linked folder may rely on the project it is in.
    const real = this.#preserveSymlinks ? importer : folder.realPathOf(importer)
    let found = this.#lookupFor(real, automatic).find(source, real, folder, kind)
    if (found === undefined && real !== importer) {
      found = this.#lookupFor(importer, automatic).find(source, importer, folder, kind)
    }
    return found && folder.spell(found, source)
  }

  /**
   * @param {string} importer
   * @param {Lookup} automatic
   */
  #lookupFor(importer, automatic) {
    return this.#projects?.lookupFor(importer, automatic) ?? automatic
  }

  /**
   * Printed, not thrown: under `no-cycle`, a throw ends the whole run.
   * @param {string} importer
   */
  #reportFault(importer) {
    const folder = this.#folders.of(importer)
    if (this.#checkedForFaults.has(folder)) return
    this.#checkedForFaults.add(folder)
    const real = folder.realPathOf(importer)
    const fault = configFault(this.#lookupFor(real, this.#fresh).resolver, real)
    if (!fault || reportedFaults.has(fault)) return
    reportedFaults.add(fault)
    console.warn(`resolvent: ${fault}`)
  }
}

module.exports = { ImportResolver }
