// Remembers answers, so that a repeated request does not cross into the addon. Importers that must get
// equal answers share an origin, which the addon numbers. A slot is an origin and a kind.
'use strict'

const { hotCalls } = require('./addon.js')
const { INFERRED, isWindows } = require('./arguments.js')
const { readAnswer } = require('./results.js')

/** @import { Answer } from './results.js' */

/** Bounds the memory of a process that is asked ever new things, such as specifiers with a timestamp. */
const MOST_ENTRIES = 2_000_000

/** The bit of an origin that says that it holds for every file of the same folder and extension. */
const SHARED = 4

const [findOrigin, resolve] = hotCalls()

class Memo {
  /** 8 times the origin, plus SHARED, plus the static kind. @type {Map<string, number>} */
  #origins = new Map()
  /** @type {(Map<string, Answer> | undefined)[]} */
  #slots = []
  /** By the addon's numbers. @type {Answer[]} */
  #answers = []
  #entries = 0
  #lastImporter = ''
  #lastOrigin = 0
  /** Where the last origin is shared: the folder, with its separator, and the extension. */
  #folder = ''
  #extension = ''
  #native
  #handle

  /** @param {any} native */
  constructor(native) {
    this.#native = native
    this.#handle = native.handle()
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
    let origin = this.#lastOrigin
    if (importer !== this.#lastImporter || (kind === INFERRED && (origin & 3) === INFERRED)) {
      origin = this.#originOf(importer, kind === INFERRED, isCacheOnly)
      if (origin < 0) return undefined
      this.#lastImporter = importer
      this.#lastOrigin = origin
    }

    const slot = (origin >> 3) * 2 + (kind === INFERRED ? origin & 3 : kind)
    const known = (this.#slots[slot] ??= new Map())
    let answer = known.get(specifier)
    if (answer !== undefined) return answer

    const reply = resolve(this.#handle, specifier, slot * 2 + (isCacheOnly ? 1 : 0))
    if (typeof reply === 'number') answer = this.#answers[reply]
    else if (typeof reply === 'string') this.#answers.push((answer = readAnswer(reply)))
    else return undefined
    known.set(specifier, answer)
    if (this.#entries++ > MOST_ENTRIES) this.#startOver()
    return answer
  }

  /**
   * @param {string} importer
   * @param {boolean} needsKind
   * @param {boolean} isCacheOnly
   */
  #originOf(importer, needsKind, isCacheOnly) {
    // Files come folder by folder, and comparing a path costs far less than hashing it.
    const isNeighbour =
      this.#extension !== '' &&
      importer.endsWith(this.#extension) &&
      importer.slice(0, this.#folder.length) === this.#folder &&
      !importer.includes('/', this.#folder.length) &&
      !(isWindows && importer.includes('\\', this.#folder.length))
    let origin = isNeighbour ? this.#lastOrigin : this.#origins.get(importer)
    if (origin === undefined || (needsKind && (origin & 3) === INFERRED)) {
      if (this.#entries++ > MOST_ENTRIES) this.#startOver()
      origin = findOrigin(this.#handle, importer, (needsKind ? 2 : 0) + (isCacheOnly ? 1 : 0))
      if (origin === undefined) return -1
      this.#origins.set(importer, origin)
      while (this.#slots.length <= (origin >> 3) * 2) this.#slots.push(undefined, undefined)
    } else if (isNeighbour) return origin

    this.#extension = ''
    if (origin & SHARED) {
      const name = Math.max(importer.lastIndexOf('/'), isWindows ? importer.lastIndexOf('\\') : 0) + 1
      const dot = importer.lastIndexOf('.')
      this.#folder = importer.slice(0, name)
      if (dot >= name && dot < importer.length - 1) this.#extension = importer.slice(dot)
    }
    return origin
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
    this.#lastImporter = this.#extension = ''
  }
}

module.exports = { Memo }
