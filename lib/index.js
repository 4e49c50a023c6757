'use strict'

const { Resolver } = require('./resolver.js')

exports.Resolver = Resolver

// The rest is loaded on first use, since start-up time counts.

/** @type {typeof import('../index.js').resolveSync} */
exports.resolveSync = (specifier, importer, options) =>
  require('./one-off.js').resolveSync(specifier, importer, options)

/** @type {typeof import('../index.js').resolve} */
exports.resolve = (specifier, importer, options) => require('./one-off.js').resolve(specifier, importer, options)

/** @type {typeof import('../index.js').check} */
exports.check = (paths, options) => require('./check.js').check(paths, options)

/** @type {typeof import('../index.js').checkPackage} */
exports.checkPackage = (target, options) => require('./check.js').checkPackage(target, options)
