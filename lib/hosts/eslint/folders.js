// An importer's surroundings as lint rules see them: by the path ESLint was given, links and all.
'use strict'

const fs = require('node:fs')
const path = require('node:path')
const { inNodeModules, packageNameOf } = require('../shared.js')

/** Remembers each fact for as long as it lives. */
class Folders {
  /** @type {Map<string, Folder>} */
  #known = new Map()
  /** A file's imports come one after another. @type {{ file: string, folder: Folder } | undefined} */
  #last

  /** @param {string} file */
  of(file) {
    if (this.#last?.file !== file) this.#last = { file, folder: this.at(path.dirname(file)) }
    return this.#last.folder
  }

  /**
   * @param {string} directory
   * @returns {Folder}
   */
  at(directory) {
    let folder = this.#known.get(directory)
    if (!folder) {
      const parent = path.dirname(directory)
      folder = new Folder(directory, parent === directory ? undefined : this.at(parent), this)
      this.#known.set(directory, folder)
    }
    return folder
  }
}

class Folder {
  #parent
  #folders
  /** @type {string | null | undefined} */
  #real
  /** @type {Record<string, any> | null | undefined} */
  #manifest

  /**
   * @param {string} directory
   * @param {Folder | undefined} parent
   * @param {Folders} folders
   */
  constructor(directory, parent, folders) {
    this.path = directory
    this.#parent = parent
    this.#folders = folders
  }

  /**
   * Spells a real path the way rules need it, since they compare paths as text.
   * @param {string} file
   * @param {string} source What was imported from this folder.
   */
  spell(file, source) {
    return this.#throughWorkspaceLink(file, source) ?? this.#throughOwnLinks(file)
  }

  /** @param {string} file In this folder. */
  realPathOf(file) {
    const real = this.#realPath()
    return real === null || real === this.path ? file : path.join(real, path.basename(file))
  }

  /**
   * Whether the nearest package.json lists a package in one of these fields.
   * @param {string} name
   * @param {string[]} fields
   */
  declares(name, fields) {
    const scope = this.#packageScope()
    return fields.some((field) => scope && Object.hasOwn(scope.#manifest?.[field] ?? {}, name))
  }

  /**
   * The package's entry in the nearest node_modules that has one.
   * @param {string} name
   * @returns {Folder | undefined}
   */
  installed(name) {
    const entry = this.#folders.at(path.join(this.path, 'node_modules', name))
    return entry.#realPath() ? entry : this.#parent?.installed(name)
  }

  /**
   * `no-cycle` and `no-self-import` must recognise the linted file, though ESLint reached it through a link.
   * @param {string} file
   * @returns {string}
   */
  #throughOwnLinks(file) {
    if (this.#realPath() === this.path) return file
    return this.#respell(file) ?? (this.#parent ? this.#parent.#throughOwnLinks(file) : file)
  }

  /**
   * A workspace below the importer's package would pass for one of its own files, and so would escape
   * `no-extraneous-dependencies`. Its link in node_modules shows it to be a dependency.
   * @param {string} file
   * @param {string} source
   */
  #throughWorkspaceLink(file, source) {
    const name = packageNameOf(source)
    if (!name || inNodeModules(file)) return undefined
    const scope = this.#packageScope()
    const link = scope && scope.#respell(file) && this.installed(name)
    return link && scope.#respell(link.#realPath() ?? '') ? link.#respell(file) : undefined
  }

  /**
   * A real path below this folder, starting with this folder's own spelling.
   * @param {string} file
   */
  #respell(file) {
    const real = this.#realPath()
    return real && file.startsWith(real + path.sep) ? this.path + file.slice(real.length) : undefined
  }

  /** @returns {string | null} Null if the folder does not exist. */
  #realPath() {
    if (this.#real !== undefined) return this.#real
    try {
      const above = this.#parent ? this.#parent.#realPath() : this.path
      const stats = above ? fs.lstatSync(this.path, { throwIfNoEntry: false }) : undefined
      if (!above || !stats) this.#real = null
      else if (stats.isSymbolicLink()) this.#real = fs.realpathSync(this.path)
      else this.#real = above === this.#parent?.path ? this.path : path.join(above, path.basename(this.path))
    } catch {
      this.#real = null
    }
    return this.#real
  }

  /** @returns {Folder | undefined} */
  #packageScope() {
    if (this.#manifest === undefined) this.#manifest = readManifest(path.join(this.path, 'package.json'))
    return this.#manifest ? this : this.#parent && this.#parent.#packageScope()
  }
}

/** @param {string} file */
function readManifest(file) {
  if (!fs.existsSync(file)) return null
  try {
    return JSON.parse(fs.readFileSync(file, 'utf8').replace(/^\uFEFF/, '')) ?? {}
  } catch {
    // The rules that read it report the fault themselves.
    return {}
  }
}

module.exports = { Folder, Folders }
