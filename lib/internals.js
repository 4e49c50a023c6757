// What the rest of lib/ needs of index.js and of a resolver, and users are not promised.
'use strict'

const { absolutePath } = require('./arguments.js')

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

/** @typedef {[text: string, numbers: Uint32Array]} Reply The distinct answers to a batch, and which each request got. */

/**
 * @typedef {object} Hidden
 * @property {number} CACHE_ONLY Under it, `ask` gives nothing where it would need the disk.
 * @property {number} INFERRED
 * @property {(native: Native, specifier: string, importer: string, bits: number) => Answer} ask
 * @property {() => typeof import('./arguments.js')} checks
 * @property {(specifier: string, importer: Importer) => string} importerPath
 * @property {(kind: Kind | undefined) => number} kindCode
 * @property {(resolver: Resolver) => Native} nativeOf
 * @property {(options: unknown) => string} optionsText
 * @property {() => any} otherCalls As src/binding/mod.rs lists them.
 * @property {(text: string) => Answer} readAnswer
 * @property {(text: string) => Answer[]} readAnswers
 * @property {(answer: Answer, specifier: string, importer: string) => Resolution} resultOf
 */

/** @type {Hidden} */
const hidden = /** @type {any} */ (require('./index.js').Resolver)[Symbol.for('resolvent.hidden')]
const { importerPath, kindCode, nativeOf, readAnswer, resultOf } = hidden
const calls = hidden.otherCalls()

/** @type {(native: Native, ...request: Parameters<Resolver['explain']>) => ReturnType<Resolver['explain']>} */
function explain(native, specifier, importer, kind) {
  const file = importerPath(specifier, importer)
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

module.exports = { calls, explain, hidden, inspect, internals }
