// Notices the changes that move an alias, which the host cannot know about.
'use strict'

const path = require('node:path')
const { inNodeModules } = require('../shared.js')

/** @import { Aliases, Target } from './aliases.js' */
/** @import { Context, DevEnvironment } from './host.js' */

const CONFIG_NAME = /^[jt]sconfig\.json$/

/** What one environment has asked, and which configs gave the answers. */
class Watch {
  #aliases
  /** @type {Set<string>} Only grows, so that a config is still watched while it is broken. */
  #configFiles = new Set()
  /** @type {Map<string | undefined, Map<string, string | undefined>>} Files by importer and specifier. */
  #answers = new Map()

  /** @param {Aliases} aliases */
  constructor(aliases) {
    this.#aliases = aliases
  }

  /**
   * @param {Context} context
   * @param {string} specifier
   * @param {string | undefined} importerId
   * @param {Target | undefined} target
   */
  record(context, specifier, importerId, target) {
    if (importerId && inNodeModules(importerId)) return
    let answers = this.#answers.get(importerId)
    if (!answers) {
      this.#answers.set(importerId, (answers = new Map()))
      this.watchConfigs(context, this.#aliases.configFiles(this.#aliases.importerOf(importerId)))
    }
    answers.set(specifier, target?.file)
  }

  /**
   * @param {Context} context
   * @param {string[]} files
   */
  watchConfigs(context, files) {
    for (const file of files.filter((file) => !this.#configFiles.has(file))) {
      this.#configFiles.add(file)
      context.addWatchFile(file)
    }
  }

  /**
   * Each build of a watching Rollup starts with an empty list.
   * @param {Context} context
   */
  renew(context) {
    for (const file of this.#configFiles) context.addWatchFile(file)
  }

  /**
   * Whether a changed file is a config. If so, every answer is forgotten.
   * @param {string} file
   */
  configChanged(file) {
    if (!this.#configFiles.has(path.normalize(file)) && !CONFIG_NAME.test(path.basename(file))) return false
    this.#answers.clear()
    return true
  }

  /**
   * @param {DevEnvironment} environment
   * @param {string} event
   * @param {string} file
   */
  updateDevServer(environment, event, file) {
    if (this.configChanged(file)) {
      environment.moduleGraph.invalidateAll()
      environment.hot.send({ type: 'full-reload', path: '*' })
    } else if (event === 'add' || event === 'unlink') {
      for (const importerId of this.#importersMovedBy(file)) {
        const module = importerId && environment.moduleGraph.getModuleById(importerId)
        if (!module) continue
        environment.moduleGraph.invalidateModule(module)
        // A fault is reported when the module is next requested.
        environment.reloadModule(module).catch(() => {})
      }
    }
  }

  /**
   * Vite retries an import that failed, but not one whose answer a new file takes over.
   * @param {string} file Created or removed.
   */
  *#importersMovedBy(file) {
    const stem = path.basename(file).split('.')[0]
    const name = stem === 'index' ? path.basename(path.dirname(file)) : stem
    for (const [importerId, answers] of this.#answers) {
      for (const [specifier, answer] of answers) {
        if (!specifier.includes(name) && !answer?.includes(name)) continue
        if (this.#aliases.find(specifier, this.#aliases.importerOf(importerId))?.file !== answer) yield importerId
      }
    }
  }
}

module.exports = { Watch }
