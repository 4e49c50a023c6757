// Remembers answers, so that a repeated request does not cross into the addon.
'use strict'

/** @import { Answer, Hidden } from './internals.js' */

/** @type {Hidden} */
const hidden = /** @type {any} */ (require('./index.js').Resolver)[Symbol.for('resolvent.hidden')]
const { INFERRED, addon, readAnswer } = hidden

const [findOrigin, findOriginOfNames, findAnswer] = addon.hotCalls()
const isWindows = process.platform === 'win32'

/** Bounds the memo of a process that is asked ever new things, such as specifiers with a timestamp. */
const MOST_ENTRIES = 2_000_000

/** The addon must see a longer importer, to refuse it if need be. */
const SURELY_WITHIN_LIMIT = 8192

/** The bit of an origin that says that it holds for every file of the same folder and extension. */
const SHARED = 4

/**
 * Importers that must get equal answers share an origin, which the addon numbers. A slot is an origin and a kind.
 * No member is #private, since those are slow until V8 has optimised the code.
 */
class Memo {
  /** 8 times the origin, plus SHARED, plus the static kind. @type {Map<string, number>} */
  origins = new Map()
  /** For each origin, the one that stands for it in requests by name. @type {(number | undefined)[]} */
  namers = []
  /** @type {(Map<string, Answer> | undefined)[]} */
  slots = []
  /** By the addon's numbers. @type {Answer[]} */
  answers = []
  entries = 0
  lastImporter = ''
  lastOrigin = 0
  /** Where the last origin is shared: the folder, with its separator, and the extension. */
  folder = ''
  extension = ''

  /** @param {any} native */
  constructor(native) {
    this.native = native
    this.handle = native.handle()
    native.startOver()
  }

  /**
   * Gives nothing where the answer must not be remembered or, if `cacheOnly` is 1, would need the disk.
   * It is long on purpose: V8 compiles a shorter one anew into each of its callers, in the middle of a first pass.
   * @type {(specifier: string, importer: string, kind: number, cacheOnly: number) => Answer | undefined}
   */
  answer(specifier, importer, kind, cacheOnly) {
    let origin = this.lastOrigin
    if (importer !== this.lastImporter || (kind === INFERRED && (origin & 3) === INFERRED)) {
      // Files come folder by folder, and comparing a path costs far less than hashing it.
      const { folder, extension } = this
      const isNeighbour =
        extension !== '' &&
        importer.length < SURELY_WITHIN_LIMIT &&
        importer.endsWith(extension) &&
        importer.slice(0, folder.length) === folder &&
        !importer.includes('/', folder.length) &&
        !(isWindows && importer.includes('\\', folder.length))
      if (!isNeighbour || (kind === INFERRED && (origin & 3) === INFERRED)) {
        origin = this.originOf(importer, kind === INFERRED, cacheOnly)
        if (origin < 0) return undefined
      }
      this.lastImporter = importer
      this.lastOrigin = origin
    }

    let number = origin >> 3
    // As `is_name` in src/resolve/sharing.rs.
    const first = specifier.charCodeAt(0)
    if (first >= 64 && first !== 92) number = this.namers[number] ?? this.originOfNames(number, cacheOnly)

    const slot = number * 2 + (kind === INFERRED ? origin & 3 : kind)
    const known = (this.slots[slot] ??= new Map())
    let answer = known.get(specifier)
    if (answer !== undefined) return answer

    const reply = findAnswer(this.handle, specifier, slot * 2 + cacheOnly)
    if (typeof reply === 'number') answer = this.answers[reply]
    else if (typeof reply === 'string') this.answers.push((answer = readAnswer(reply)))
    else return undefined
    known.set(specifier, answer)
    if (this.entries++ > MOST_ENTRIES) this.startOver()
    return answer
  }

  /** @type {(importer: string, needsKind: boolean, cacheOnly: number) => number} */
  originOf(importer, needsKind, cacheOnly) {
    let origin = this.origins.get(importer) ?? -1
    if (origin < 0 || (needsKind && (origin & 3) === INFERRED)) {
      if (this.entries++ > MOST_ENTRIES) this.startOver()
      origin = findOrigin(this.handle, importer, (needsKind ? 2 : 0) + cacheOnly) ?? -1
      if (origin < 0) return origin
      this.origins.set(importer, origin)
      this.makeRoomFor(origin >> 3)
    }

    this.extension = ''
    if (origin & SHARED) {
      const name = Math.max(importer.lastIndexOf('/'), isWindows ? importer.lastIndexOf('\\') : 0) + 1
      const dot = importer.lastIndexOf('.')
      this.folder = importer.slice(0, name)
      if (dot >= name && dot < importer.length - 1) this.extension = importer.slice(dot)
    }
    return origin
  }

  /** @type {(number: number, cacheOnly: number) => number} */
  originOfNames(number, cacheOnly) {
    const found = findOriginOfNames(this.handle, '', number * 2 + cacheOnly)
    if (found === undefined) return number
    this.makeRoomFor(found)
    return (this.namers[number] = found)
  }

  /** Keeps the arrays dense. @param {number} number Of an origin. */
  makeRoomFor(number) {
    while (this.namers.length <= number) {
      this.namers.push(undefined)
      this.slots.push(undefined, undefined)
    }
  }

  /** Drops what the changes reported since the last call have outdated. */
  catchUp() {
    const outdated = this.native.catchUp()
    if (outdated === null) return this.startOver()
    for (const origin of outdated) this.slots[origin * 2] = this.slots[origin * 2 + 1] = undefined
  }

  startOver() {
    this.native.startOver()
    this.origins = new Map()
    this.namers = []
    this.slots = []
    this.answers = []
    this.entries = 0
    this.lastImporter = this.extension = ''
  }
}

module.exports = { Memo }
