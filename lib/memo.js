// Remembers answers, so that a repeated request does not cross into the addon. Importers that must get
// equal answers share an origin, which the addon numbers. A slot is an origin and a kind.
'use strict'

const { INFERRED } = require('./arguments.js')
const { readAnswer } = require('./results.js')

/** @import { Answer } from './results.js' */

/** Bounds the memory of a process that is asked ever new things, such as specifiers with a timestamp. */
const MOST_ENTRIES = 2_000_000

class Memo {
  /** 4 times the origin, plus the static kind. @type {Map<string, number>} */
  #origins = new Map()
  /** @type {(Map<string, Answer> | undefined)[]} */
  #slots = []
  /** By the addon's numbers. @type {Answer[]} */
  #answers = []
  #entries = 0
  #lastImporter = ''
  #lastOrigin = 0
  #native

  /** @param {any} native */
  constructor(native) {
    this.#native = native
  }

  /**
   * Gives nothing where the answer must not be remembered or, if so asked, would need the disk.
   * @param {string} specifier
   * @param {string} importer
   * @param {number} kind
   * @param {boolean} isCacheOnly
   * @returns {Answer | undefined}
   */
  answer(specifier, importer, kind, isCacheOnly) {
    let origin = importer === this.#lastImporter ? this.#lastOrigin : this.#origins.get(importer)
    if (origin === undefined || (kind === INFERRED && (origin & 3) === INFERRED)) {
      if (this.#entries++ > MOST_ENTRIES) this.#startOver()
      origin = /** @type {number} */ (this.#native.origin(importer, kind === INFERRED, isCacheOnly))
      if (origin < 0) return undefined
      this.#origins.set(importer, origin)
      while (this.#slots.length <= (origin >> 2) * 2) this.#slots.push(undefined, undefined)
    }
    this.#lastImporter = importer
    this.#lastOrigin = origin

    const slot = (origin >> 2) * 2 + (kind === INFERRED ? origin & 3 : kind)
    const known = (this.#slots[slot] ??= new Map())
    let answer = known.get(specifier)
    if (answer !== undefined) return answer

    const reply = this.#native.resolve(slot, specifier, isCacheOnly)
    if (typeof reply === 'number') answer = this.#answers[reply]
    else if (typeof reply === 'string') this.#answers.push((answer = readAnswer(reply)))
    else return undefined
    known.set(specifier, answer)
    if (this.#entries++ > MOST_ENTRIES) this.#startOver()
    return answer
  }

  /** Drops what the changes reported since the last call have outdated. */
  catchUp() {
    const outdated = this.#native.catchUp()
    if (outdated === null) return this.#startOver()
    for (const origin of outdated) this.#slots[origin * 2] = this.#slots[origin * 2 + 1] = undefined
  }

  #startOver() {
    this.#native.startOver()
    this.#origins = new Map()
    this.#slots = []
    this.#answers = []
    this.#entries = 0
    this.#lastImporter = ''
  }
}

module.exports = { Memo }
