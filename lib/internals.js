// What the rest of lib/ needs of index.js and of a resolver, and users are not promised.
'use strict'

const { absolutePath } = require('./arguments.js')

/** @import { Importer, Kind, Resolution, Resolver } from '../index.js' */

/**
 * A failure lacks the specifier and importer that its message will name, so that many requests can share it.
 * @typedef {Resolution | { type: 'failure', code: string, reason: string }} Answer
 */

/**
 * @typedef {object} Hidden
 * @property {number} INFERRED
 * @property {typeof import('./addon.js')} addon
 * @property {() => typeof import('./arguments.js')} checks
 * @property {(specifier: string, importer: Importer) => string} importerPath
 * @property {(kind: Kind | undefined) => number} kindCode
 * @property {(resolver: Resolver) => any} nativeOf
 * @property {(options: unknown) => string} optionsText
 * @property {(text: string) => Answer} readAnswer
 * @property {(answer: Answer, specifier: string, importer: string) => Resolution} resultOf
 */

/** @type {Hidden} */
const hidden = /** @type {any} */ (require('./index.js').Resolver)[Symbol.for('resolvent.hidden')]

/**
 * Asks one of the questions of src/binding/inspect.rs about a file.
 * @param {Resolver} resolver
 * @param {string} question
 * @param {Importer} file
 * @returns {any}
 */
function inspect(resolver, question, file, detail = '') {
  const path = absolutePath(file, 'file')
  const { value, code, reason } = JSON.parse(hidden.nativeOf(resolver).inspect(question, path, detail))
  if (code) throw Object.assign(new Error(`Cannot inspect ${path}: ${reason}`), { code })
  return value ?? undefined
}

/**
 * The adapters' questions.
 * @param {Resolver} resolver
 */
const internals = (resolver) => ({
  /** @type {(specifier: string, importer: Importer) => string[]} */
  pathsCandidates: (specifier, importer) => inspect(resolver, 'pathsCandidates', importer, specifier),
  /** @type {(file: Importer) => boolean} */
  isListed: (file) => inspect(resolver, 'isListed', file),
  /** @type {(file: Importer) => string[]} */
  references: (file) => inspect(resolver, 'references', file),
  /** @type {(config: string, file: Importer) => string | undefined} */
  ownerBelow: (config, file) => inspect(resolver, 'ownerBelow', file, absolutePath(config, 'config')),
})

module.exports = { hidden, inspect, internals }
