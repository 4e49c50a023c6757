// ESLint never tells a plugin that the disk has changed. This guesses when what was read has to be checked again.
'use strict'

/** A run over many files never rests this long. An editor does, while its user changes something. */
const PAUSE = 1000

/**
 * The `eslint` command lints once and ends, and so does each worker of `--concurrency`. There the disk is taken to stay
 * as it is.
 */
const IS_SINGLE_RUN = /[\\/](?:\.bin[\\/]eslint|eslint[\\/](?:bin[\\/]eslint|lib[\\/]eslint[\\/]worker)\.js)$/
  .test(process.argv[1] ?? '')

class Expiry {
  #maxAge
  #expiredAt = performance.now()
  #askedAt = this.#expiredAt

  /** @param {number} maxAge In milliseconds. */
  constructor(maxAge) {
    this.#maxAge = maxAge
  }

  /** Call it for each request. It is true after a pause in the requests, and at least once in `maxAge`. */
  isDue() {
    const now = performance.now()
    const isDue = now - this.#askedAt >= PAUSE || now - this.#expiredAt >= this.#maxAge
    if (isDue) this.#expiredAt = now
    this.#askedAt = now
    return isDue
  }
}

module.exports = { Expiry, IS_SINGLE_RUN }
