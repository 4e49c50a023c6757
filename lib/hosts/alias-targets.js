// What several adapters need to know about the result of `Resolver#aliasTargets`.
'use strict'

const path = require('node:path')

/** @import { AliasTarget } from '../../index.js' */

/**
 * tsc applies no alias to these. It does to all others, `/x` and `.hidden/x` included.
 * @param {string} specifier
 */
function isRelative(specifier) {
  return /^\.\.?(?:[\\/]|$)/.test(specifier)
}

/**
 * Whether a key of `paths` names the specifier. `baseUrl` and the key `*` are only places to search.
 * @param {AliasTarget} target
 */
function isNamedAlias({ key }) {
  return key !== undefined && key !== '*'
}

/**
 * `"react": ["../node_modules/react"]` and `"*": ["node_modules/*"]` say which copy of a package is meant. Importing
 * the specifier from the folder that this returns finds that copy. Unlike the path, it keeps the `exports`.
 * @param {AliasTarget} target
 * @param {string} specifier
 */
function folderOfPinnedPackage(target, specifier) {
  const ending = path.join(path.sep, 'node_modules', specifier)
  return target.path.endsWith(ending) ? target.path.slice(0, -ending.length) + path.sep : undefined
}

module.exports = { folderOfPinnedPackage, isNamedAlias, isRelative }
