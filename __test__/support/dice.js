// Seeded choices, so that a failing random test can be run again.
'use strict'

class Dice {
  constructor(seed) {
    this.state = Math.imul(seed + 1, 0x9e3779b1) >>> 0 || 1
  }

  /** A number from 0 up to 1, by xorshift. */
  next() {
    this.state ^= this.state << 13
    this.state ^= this.state >>> 17
    this.state ^= this.state << 5
    return (this.state >>> 0) / 2 ** 32
  }

  chance(probability) {
    return this.next() < probability
  }

  pick(items) {
    return items[Math.floor(this.next() * items.length)]
  }

  /** Between one and `most` results of `make`. */
  several(most, make) {
    return Array.from({ length: 1 + Math.floor(this.next() * most) }, make)
  }

  /** The result of `make`, or undefined. */
  maybe(probability, make) {
    return this.chance(probability) ? make() : undefined
  }
}

/** `count` seeds. To explore, RESOLVENT_SEED moves the first one and RESOLVENT_TREES sets how many there are. */
function seeds(count) {
  const first = Number(process.env.RESOLVENT_SEED ?? 0)
  return Array.from({ length: Number(process.env.RESOLVENT_TREES ?? count) }, (_, index) => first + index)
}

module.exports = { Dice, seeds }
