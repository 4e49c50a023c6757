// Decides when what has been read is compared with the disk again. ESLint says neither that the disk has changed, nor
// where a run over many files starts and ends.
'use strict'

/** So many milliseconds may be spent at once. That is enough for an editor to get a refresh with every file. */
const MAX_CREDIT = 250
/** This share of the time that passes may be spent too, which is what a run over many files then pays. */
const CREDIT_RATE = 0.05

class Freshness {
  #credit = MAX_CREDIT
  #creditedAt = performance.now()
  /** @type {Set<string>} */
  #lintedSinceRefresh = new Set()

  /**
   * Call it once for each text that is linted. A run lints each file once, so one that comes again starts a new run.
   * @param {string} file
   */
  isRefreshDue(file) {
    const now = performance.now()
    this.#credit = Math.min(MAX_CREDIT, this.#credit + (now - this.#creditedAt) * CREDIT_RATE)
    this.#creditedAt = now
    const isDue = this.#credit > 0 || this.#lintedSinceRefresh.has(file)
    if (isDue) this.#lintedSinceRefresh.clear()
    this.#lintedSinceRefresh.add(file)
    return isDue
  }

  /**
   * Runs a refresh, or a question that follows one and so has to work things out again.
   * @param {() => void} work
   */
  payFor(work) {
    const start = performance.now()
    work()
    this.#credit -= performance.now() - start
  }
}

module.exports = { Freshness }
