// resolvent/jest. jest.d.ts documents it.
'use strict'

const { isBuiltin } = require('node:module')
const { NextResolver, chain } = require('./chain.js')
const { warnOnce } = require('./warn.js')

/** @import { JestResolver } from '../../../jest.js' */
/** @import { Options } from '../../../index.js' */

/**
 * @param {Options} [options]
 * @returns {JestResolver}
 */
function createResolver(options = {}) {
  const next = new NextResolver(resolve)
  const finder = canLoadAddon() ? new (require('./finder.js').Finder)(options, next) : undefined

  /** @type {JestResolver} */
  function resolve(specifier, request) {
    if (isBuiltin(specifier)) return specifier
    if (!finder) return next.resolve(specifier, request)
    const outcome = finder.find(specifier, request)
    if (typeof outcome === 'string') return outcome
    // Under Plug'n'Play the user sees the error, and Yarn's says which dependency to declare.
    if (process.versions.pnp) return next.resolve(specifier, request)
    throw Object.assign(new Error(outcome.message), { code: outcome.code })
  }
  return resolve
}

function canLoadAddon() {
  try {
    require('../../index.js')
    return true
  } catch (error) {
    warnOnce(`${/** @type {Error} */ (error).message}\nJest's own resolver is used instead, which reads no tsconfig.`)
    return false
  }
}

/** @type {JestResolver | undefined} */
let withoutOptions

/** @type {JestResolver} */
function resolve(specifier, request) {
  return (withoutOptions ??= createResolver())(specifier, request)
}

module.exports = resolve
module.exports.chain = chain
module.exports.createResolver = createResolver
