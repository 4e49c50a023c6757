// resolvent/jest. jest.d.ts documents it.
'use strict'

const { isBuiltin } = require('node:module')
const { warnOnce } = require('./warn.js')

/** @import { JestResolver } from '../../../jest.js' */
/** @import { Options } from '../../../index.js' */

/**
 * @param {Options} [options]
 * @returns {JestResolver}
 */
function createResolver(options = {}) {
  try {
    require('../../index.js')
  } catch (error) {
    warnOnce(`${/** @type {Error} */ (error).message}\nJest's own resolver is used instead, which reads no tsconfig.`)
    return (specifier, request) => byJest(specifier, request)
  }
  const finder = new (require('./finder.js').Finder)(options)

  return (specifier, request) => {
    if (isBuiltin(specifier)) return specifier
    const outcome = finder.find(specifier, request)
    if (typeof outcome === 'string') return outcome
    try {
      // Each version of Jest accepts some malformed packages, and its own may stay the judge of those.
      return byJest(specifier, request)
    } catch (error) {
      // Under Plug'n'Play the user sees this error, and Yarn's says which dependency to declare.
      if (process.versions.pnp) throw error
      throw Object.assign(new Error(outcome.message), { code: outcome.code })
    }
  }
}

/** @type {JestResolver} */
function byJest(specifier, request) {
  if (!request.defaultResolver) throw new Error(`Cannot find module '${specifier}' from '${request.basedir}'`)
  return request.defaultResolver(specifier, request)
}

/** @type {JestResolver | undefined} */
let standard

/** @type {JestResolver} */
function resolve(specifier, request) {
  return (standard ??= createResolver())(specifier, request)
}

module.exports = resolve
module.exports.createResolver = createResolver
