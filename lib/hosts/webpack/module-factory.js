// What has to happen before webpack asks its resolver.
'use strict'

const path = require('node:path')
const { isNamedAlias, isRelative } = require('../alias-targets.js')
const { inNodeModules } = require('../shared.js')
const { importerOf } = require('./aliases.js')

/** @import { Aliases } from './aliases.js' */
/** @import { ModuleFactory } from './host.js' */

/** One letter before the colon is a drive. */
const SCHEME = /^[a-z][a-z\d+.-]+:/i

/**
 * webpack calls this hook after it has dealt with `externals`.
 * @param {ModuleFactory} factory
 * @param {Aliases} aliases
 */
function tapModuleFactory(factory, aliases) {
  factory.hooks.resolve.tapAsync('resolvent', (data, done) => {
    const { request, context, contextInfo, dependencyType } = data
    if (isRelative(request) || !path.isAbsolute(context) || inNodeModules(context + path.sep)) return done()
    // `module.unsafeCache` would tie this import to a package for the rest of a watch, whatever alias is added.
    data.cacheable = false

    // webpack takes `app:store` for a URL, and keeps it from the resolver.
    const importer = importerOf(context, contextInfo.issuer)
    if (!SCHEME.test(request)) return done()
    if (!aliases.targetsOf(request.split('?')[0], importer, data).some(isNamedAlias)) return done()
    const { fileDependencies, missingDependencies, contextDependencies } = data
    const resolver = factory.getResolver('normal', { ...data.resolveOptions, dependencyType })
    const dependencies = { fileDependencies, missingDependencies, contextDependencies }
    resolver.resolve(contextInfo, context, request, dependencies, (_, file) => {
      if (file) data.request = file
      done()
    })
  })
}

module.exports = { tapModuleFactory }
