// The adapters' questions that are not public.
'use strict'

const { absolutePath } = require('./arguments.js')
const { nativeOf } = require('./resolver.js')

/** @import { Importer, Resolver } from '../index.js' */

/** @param {Resolver} resolver */
const internals = (resolver, native = nativeOf(resolver)) => ({
  /** @type {(specifier: string, importer: Importer) => string[]} */
  pathsCandidates: (specifier, importer) => native.inspect('pathsCandidates', importer, specifier),
  /** @type {(file: Importer) => boolean} */
  isListed: (file) => native.inspect('isListed', file),
  /** @type {(file: Importer) => string[]} */
  references: (file) => native.inspect('references', file),
  /** @type {(config: string, file: Importer) => string | undefined} */
  ownerBelow: (config, file) => native.inspect('ownerBelow', file, absolutePath(config, 'config')),
})

module.exports = { internals }
