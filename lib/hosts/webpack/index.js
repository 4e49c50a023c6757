// resolvent/webpack. webpack.d.ts documents it.
'use strict'

const path = require('node:path')
const { Resolver, nodeOptions } = require('../../index.js')
const { misuse } = require('../shared.js')
const { Aliases } = require('./aliases.js')
const { tapModuleFactory } = require('./module-factory.js')
const { ResolveSteps } = require('./steps.js')

/** @import api from '../../../webpack.js' */
/** @import { Compiler } from './host.js' */

const NAME = 'resolvent'
const OPTIONS = ['tsconfig', 'compilerOptions', 'typescriptVersion', 'projectRoot', 'packageMap']

const NOT_FOR_RSPACK = `resolvent: Rspack resolves natively, and lets no plugin take part. In place of this plugin, use
  resolve: { tsConfig: { configFile: path.resolve('tsconfig.json'), references: 'auto' } }`

/**
 * @param {api.WebpackOptions} [options]
 * @returns {api.WebpackPlugin}
 */
function resolvent(options = {}) {
  if (typeof options !== 'object' || options === null) throw misuse('the options must be an object')
  const unknown = Object.keys(options).find((name) => !OPTIONS.includes(name))
  if (unknown) throw misuse(`resolvent/webpack has no option '${unknown}'. It follows webpack's own \`resolve\``)
  const { packageMap = nodeOptions().packageMap ?? false, ...forResolver } = options
  if (packageMap !== false && typeof packageMap !== 'string') throw misuse("'packageMap' must be a path or false")
  const base = new Resolver(forResolver)

  return {
    /** @param {Compiler} compiler */
    apply(compiler) {
      if (!compiler.resolverFactory) throw misuse('the plugin goes in `plugins`, not in `resolve.plugins`')
      if (!compiler.resolverFactory.hooks) throw new Error(NOT_FOR_RSPACK)
      // webpack turns this on with its built-in TypeScript support, and would then answer before us.
      compiler.options.resolve.tsconfig ??= false
      followPackageMap(compiler, packageMap)
      const projectRoot = options.projectRoot === undefined ? compiler.context : undefined
      followAliases(compiler, new Aliases(base.withOptions({ projectRoot })))
    },
  }
}

/**
 * @param {Compiler} compiler
 * @param {Aliases} aliases
 */
function followAliases(compiler, aliases) {
  for (const type of ['normal', 'context']) {
    compiler.resolverFactory.hooks.resolver.for(type).tap(NAME, (resolver) => new ResolveSteps(resolver, aliases).tap())
  }
  compiler.hooks.normalModuleFactory.tap(NAME, (factory) => tapModuleFactory(factory, aliases))
  // Child compilers share the resolvers, and do not call this hook.
  compiler.hooks.thisCompilation.tap(NAME, (compilation) => {
    aliases.beginBuild((fault) => compilation.warnings.push(new compiler.webpack.WebpackError(`resolvent: ${fault}`)))
  })
}

/**
 * webpack's resolver can read Node's package map, but its config has no key for one, and it ignores Node's flag.
 * @param {Compiler} compiler
 * @param {string | false} packageMap
 */
function followPackageMap(compiler, packageMap) {
  if (!packageMap) return
  const file = path.resolve(packageMap)
  compiler.options.resolve.packageMap = compiler.options.resolveLoader.packageMap = file
  compiler.hooks.afterResolvers.tap(NAME, () => {
    if (compiler.resolverFactory.get('normal').options.packageMap) return
    compiler.getInfrastructureLogger(NAME)
      .warn(`This webpack cannot follow the package map ${file}, and searches node_modules. Update enhanced-resolve.`)
  })
}

module.exports = resolvent
module.exports.default = resolvent
