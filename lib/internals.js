// What the rest of lib/ needs of index.js and of a resolver, and users are not promised.
'use strict'

const { absolutePath, importerOf, kindCode } = require('./arguments.js')

/** @import { Importer, Kind, Resolution, Resolver } from '../index.js' */

/**
 * A failure lacks the specifier and importer that its message will name, so that many requests can share it.
 * @typedef {Resolution | { type: 'failure', code: string, reason: string }} Answer
 */

/**
 * A resolver's half of what it shares with the addon, which frees the other half when this is collected.
 * @typedef {object} Native
 * @property {number} handle
 * @property {string} importer The one that the addon was last given.
 * @property {Answer[]} answers By the addon's numbers.
 * @property {import('./queue.js').Lot | undefined} lot The asynchronous requests that are yet to be sent.
 */

/** @typedef {[text: string, numbers: Uint32Array]} Reply A batch's distinct answers, and which each request got. */

/**
 * @typedef {object} Hidden
 * @property {Map<unknown, number>} KINDS What `kindCode` gives. Its comparisons make V8 drop optimised code at the
 *   first request of each kind.
 * @property {number} ROOT The code of the character with which only absolute paths start. Windows has none.
 * @property {(native: Native, specifier: string, importer: Importer, kind: Kind | undefined, bits: number)
 *   => Resolution} ask Calls src/binding/hot.rs, which explains the bits. It gives nothing if they forbid the disk.
 * @property {any} calls The addon's other functions, as src/binding/calls.rs and check.rs list them.
 * @property {() => typeof import('./arguments.js')} checks Loads them, which usual arguments do without.
 * @property {(resolver: Resolver) => Native} nativeOf
 * @property {(options: unknown) => string} optionsText As src/binding/options.rs reads them.
 * @property {(text: string) => Answer} readAnswer Takes a plain path, or else JSON.
 * @property {(text: string) => Answer[]} readAnswers Takes those to a batch, each followed by a NUL.
 * @property {(answer: Answer, specifier: string, importer: string) => Resolution} resultOf
 */

/** @type {Hidden} */
const hidden = /** @type {any} */ (require('./index.js').Resolver)[Symbol.for('resolvent.hidden')]()
const { calls, nativeOf, readAnswer, resultOf } = hidden

/** @type {(native: Native, ...request: Parameters<Resolver['explain']>) => ReturnType<Resolver['explain']>} */
function explain(native, specifier, importer, kind) {
  const file = importerOf(specifier, importer)
  const explanation = JSON.parse(calls.explain(native.handle, specifier, file, kindCode(kind)))
  return { ...explanation, resolution: resultOf(readAnswer(explanation.resolution), specifier, file) }
}

/**
 * Asks one of the questions of src/binding/inspect.rs about a file.
 * @param {Native} native
 * @param {string} question
 * @param {Importer} file
 * @returns {any}
 */
function inspect(native, question, file, detail = '') {
  const path = absolutePath(file, 'file')
  const { value, code, reason } = JSON.parse(calls.inspect(native.handle, question, path, detail))
  if (code) throw Object.assign(new Error(`Cannot inspect ${path}: ${reason}`), { code })
  return value ?? undefined
}

/**
 * The adapters' questions.
 * @param {Resolver} resolver
 */
const internals = (resolver, native = nativeOf(resolver)) => ({
  /** @type {(specifier: string, importer: Importer) => string[]} */
  pathsCandidates: (specifier, importer) => inspect(native, 'pathsCandidates', importer, specifier),
  /** @type {(file: Importer) => boolean} */
  isListed: (file) => inspect(native, 'isListed', file),
  /** @type {(file: Importer) => string[]} */
  references: (file) => inspect(native, 'references', file),
  /** @type {(config: string, file: Importer) => string | undefined} */
  ownerBelow: (config, file) => inspect(native, 'ownerBelow', file, absolutePath(config, 'config')),
})

module.exports = { ...hidden, explain, inspect, internals }
