// `require` and `require.resolve`. No hook will do: Node 20 has none for them, and later ones hide the `paths` option.
'use strict'

const path = require('node:path')
const { nodeOptions } = require('../../node-flags.js')
const { rescue } = require('./rescue.js')

function patchRequire() {
  const Module = /** @type {any} */ (require('node:module'))
  const resolveFilename = Module._resolveFilename
  const conditions = ['require', ...nodeOptions().conditions]

  /**
   * @param {unknown} specifier
   * @param {NodeJS.Module | undefined} parent
   * @param {boolean} isMain
   * @param {{ paths?: unknown } | undefined} options
   * @param {unknown[]} rest
   */
  Module._resolveFilename = function (specifier, parent, isMain, options, ...rest) {
    try {
      return resolveFilename.call(this, specifier, parent, isMain, options, ...rest)
    } catch (error) {
      if (typeof specifier !== 'string') throw error
      for (const importer of importersOf(parent, options?.paths)) {
        const file = rescue(specifier, importer, conditions)
        if (file) return file
      }
      throw error
    }
  }
}

/**
 * @param {NodeJS.Module | undefined} parent
 * @param {unknown} paths
 * @returns {string[]}
 */
function importersOf(parent, paths) {
  if (paths === undefined) return parent ? [parent.filename ?? process.cwd() + path.sep] : []
  const isUsable = Array.isArray(paths) && paths.every((folder) => typeof folder === 'string')
  return isUsable ? paths.map((folder) => path.resolve(folder) + path.sep) : []
}

module.exports = { patchRequire }
