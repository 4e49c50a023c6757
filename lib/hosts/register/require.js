// `require` and `require.resolve`. No hook will do: Node 20 has none for them, and later ones hide the `paths` option.
'use strict'

const path = require('node:path')
const { nodeOptions } = require('../../index.js')
const { inNodeModules } = require('../shared.js')
const { findAfterNode, findBeforeNode } = require('./find.js')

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
    /** @param {typeof findBeforeNode} find */
    const findWith = (find) => {
      if (typeof specifier !== 'string') return undefined
      for (const importer of importersOf(parent, options?.paths)) {
        const file = find(specifier, importer, conditions)
        if (file) return file
      }
      return undefined
    }
    // A package that looks something up in the project, by the `paths` option, means the installed package.
    const aliased = !inNodeModules(parent?.filename ?? '') && findWith(findBeforeNode)
    if (aliased) return aliased
    try {
      return resolveFilename.call(this, specifier, parent, isMain, options, ...rest)
    } catch (error) {
      const file = findWith(findAfterNode)
      if (file) return file
      throw error
    }
  }
}

/**
 * A module without a file, as in the REPL or for `--require`, stands in the working directory.
 * @param {NodeJS.Module | undefined} parent
 * @param {unknown} paths The option of `require.resolve`.
 * @returns {string[]}
 */
function importersOf(parent, paths) {
  if (paths === undefined) return parent ? [parent.filename ?? process.cwd() + path.sep] : []
  const isUsable = Array.isArray(paths) && paths.every((folder) => typeof folder === 'string')
  return isUsable ? paths.map((folder) => path.resolve(folder) + path.sep) : []
}

module.exports = { patchRequire }
