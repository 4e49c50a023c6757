// What several adapters need to know about paths, specifiers and results.
'use strict'

const path = require('node:path')

/** @import { Resolver } from '../../index.js' */

const NODE_MODULES = /[\\/]node_modules[\\/]/
const PACKAGE_NAME = /^(?:@[^/]+\/[^/?]+|\w[^/:?]*)(?=[/?]|$)/

/** @param {string} file */
function inNodeModules(file) {
  return NODE_MODULES.test(file)
}

/**
 * The package that a specifier would name if it is no alias.
 * @param {string} specifier
 */
function packageNameOf(specifier) {
  return PACKAGE_NAME.exec(specifier)?.[0]
}

/**
 * Like `tsconfigOf`, but an importer that cannot be inspected has none. Resolving from it fails by itself.
 * @param {Resolver} resolver
 * @param {string} importer
 */
function configOf(resolver, importer) {
  try {
    return resolver.tsconfigOf(importer)
  } catch {
    return undefined
  }
}

/**
 * The first mistake in an importer's tsconfig. The resolver reads on past it, but it may be why an alias is missed.
 * @param {Resolver} resolver
 * @param {string} importer
 */
function configFault(resolver, importer) {
  if (inNodeModules(importer)) return undefined
  try {
    const warning = resolver.tsconfigOf(importer)?.warnings[0]
    return warning && `${warning.file}:${warning.line}:${warning.column}: ${warning.message}`
  } catch (error) {
    const { code, message } = /** @type {NodeJS.ErrnoException} */ (error)
    return code === 'ERR_TSCONFIG_NOT_FOUND' ? message : undefined
  }
}

/**
 * A folder, then each one above it.
 * @param {string} folder
 */
function* upwardsFrom(folder) {
  for (let previous; folder !== previous; previous = folder, folder = path.dirname(folder)) yield folder
}

module.exports = { configFault, configOf, inNodeModules, packageNameOf, upwardsFrom }
