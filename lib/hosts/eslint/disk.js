// What the lint rules read from the disk themselves, and the adapter must therefore know to answer them well.
'use strict'

const fs = require('node:fs')
const path = require('node:path')
const { entriesOf, packageFolderOf, unlessItFails, upwardsFrom } = require('../shared.js')

/** @import { Resolver } from '../../../index.js' */

/** Remembers each fact until `forget` is called. Paths are taken as ESLint spells them, links and all. */
class Disk {
  #keepingLinks
  /** By topic, then by key. @type {Map<unknown, Map<string, any>>} */
  #known = new Map()

  /** @param {Resolver} resolver */
  constructor(resolver) {
    this.#keepingLinks = resolver.withOptions({ preserveSymlinks: true })
  }

  forget() {
    this.#known.clear()
  }

  /**
   * @template T
   * @param {unknown} topic
   * @param {string} key
   * @param {() => T} find
   * @returns {T}
   */
  remember(topic, key, find) {
    let known = this.#known.get(topic)
    if (!known) this.#known.set(topic, (known = new Map()))
    if (!known.has(key)) known.set(key, find())
    return known.get(key)
  }

  /**
   * Undefined if the folder does not exist.
   * @param {string} folder
   */
  realPathOf(folder) {
    return this.remember('real path', folder, () => unlessItFails(() => fs.realpathSync(folder)))
  }

  /**
   * The folder of the package.json by which `no-extraneous-dependencies` judges the files of a folder.
   * @param {string} folder
   */
  packageFolderOf(folder) {
    return this.remember('package', folder, () => packageFolderOf(this.#keepingLinks, folder + path.sep))
  }

  /**
   * A package.json that cannot be read counts as empty. The rules that read it report the fault themselves.
   * @param {string | undefined} packageFolder
   * @returns {Record<string, any>}
   */
  manifestIn(packageFolder) {
    if (packageFolder === undefined) return {}
    const read = () => JSON.parse(this.textOf(path.join(packageFolder, 'package.json')).replace(/^\uFEFF/, ''))
    return this.remember('manifest', packageFolder, () => unlessItFails(read) ?? {})
  }

  /**
   * Whether a folder's package.json lists a package in one of these fields.
   * @param {string} folder
   * @param {string} name
   * @param {string[]} fields
   */
  declares(folder, name, fields) {
    const manifest = this.manifestIn(this.packageFolderOf(folder))
    return fields.some((field) => Object.hasOwn(manifest[field] ?? {}, name))
  }

  /**
   * The package's entry in the nearest node_modules that has one. It may be a link.
   * @param {string} folder
   * @param {string} name
   */
  installedPackage(folder, name) {
    return this.remember('installed', `${folder}\0${name}`, () => {
      const entries = [...upwardsFrom(folder)].map((above) => path.join(above, 'node_modules', name))
      return entries.find((entry) => this.remember('exists', entry, () => fs.existsSync(entry)))
    })
  }

  /**
   * The paths of the plain files in a folder.
   * @param {string} folder
   */
  filesIn(folder) {
    const list = () => entriesOf(folder).filter((entry) => entry.isFile()).map(({ name }) => path.join(folder, name))
    return this.remember('files', folder, list)
  }

  /**
   * Empty if the file cannot be read.
   * @param {string} file
   */
  textOf(file) {
    const read = () => (fs.statSync(file).isFile() ? fs.readFileSync(file, 'utf8') : '')
    return this.remember('text', file, () => unlessItFails(read) ?? '')
  }
}

module.exports = { Disk }
