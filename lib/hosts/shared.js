// What several adapters need to know about paths, specifiers and results.
'use strict'

const fs = require('node:fs')
const path = require('node:path')

/** @import { Resolver } from '../../index.js' */

const NODE_MODULES = /[\\/]node_modules[\\/]/
const PACKAGE_NAME = /^(?:@[^/]+\/[^/?]+|\w[^/:?]*)(?=[/?]|$)/

/**
 * An error for a wrong option, in the form that the resolver gives its own.
 * @param {string} message
 */
function misuse(message) {
  return Object.assign(new TypeError(`resolvent: ${message}`), { code: 'ERR_INVALID_ARG_TYPE' })
}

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
 * The resolver throws when it is asked about a file that it cannot inspect, and so does the disk. An adapter goes on
 * without that fact, since resolving from such a file fails with an error of its own.
 * @template T
 * @param {() => T} read
 */
function unlessItFails(read) {
  try {
    return read()
  } catch {
    return undefined
  }
}

/**
 * @param {Resolver} resolver
 * @param {string} importer
 */
function configOf(resolver, importer) {
  return unlessItFails(() => resolver.tsconfigOf(importer))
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
 * What is in a folder. A file, or a folder that cannot be read, has no entries.
 * @param {string} folder
 */
function entriesOf(folder) {
  return unlessItFails(() => fs.readdirSync(folder, { withFileTypes: true })) ?? []
}

/** @param {string} text */
function escapeRegExp(text) {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')
}

/**
 * A folder, then each one above it.
 * @param {string} folder
 */
function* upwardsFrom(folder) {
  for (let previous; folder !== previous; previous = folder, folder = path.dirname(folder)) yield folder
}

module.exports = {
  configFault, configOf, entriesOf, escapeRegExp, inNodeModules, misuse, packageNameOf, unlessItFails, upwardsFrom,
}
