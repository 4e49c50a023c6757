// Output for people. All text passes through `escapeControls` here, so no file name can drive the terminal.
'use strict'

const path = require('node:path')

// Controls, line separators, and the marks that reorder text.
const UNSAFE = /[\p{Cc}\p{Zl}\p{Zp}\p{Bidi_Control}]/gu

/** @param {string} character */
const unicodeEscape = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`

/** @param {string} text */
const escapeControls = (text) => text.replace(UNSAFE, unicodeEscape)

/** @param {unknown} value */
function toJson(value) {
  // The newlines that are left after stringifying are those of the layout.
  return `${JSON.stringify(value, null, 2).split('\n').map(escapeControls).join('\n')}\n`
}

/** Text that is already safe, and may hold colour. */
class Styled {
  /** @param {string} text @param {number} width */
  constructor(text, width) {
    this.text = text
    this.width = width
  }
}

/** @typedef {Styled | string | number} Text */

/** @param {Text} text */
function styled(text) {
  if (text instanceof Styled) return text
  const safe = escapeControls(String(text))
  return new Styled(safe, [...safe].length)
}

/** @param {Text[]} parts */
function join(...parts) {
  const all = parts.map(styled)
  return new Styled(all.map(({ text }) => text).join(''), all.reduce((sum, { width }) => sum + width, 0))
}

/** @param {string} text @param {number} width */
function wrap(text, width) {
  const lines = ['']
  for (const word of text.split(' ')) {
    const line = lines[lines.length - 1]
    if (line && line.length + 1 + word.length > width) lines.push(word)
    else lines[lines.length - 1] = line ? `${line} ${word}` : word
  }
  return lines
}

/** Pads cells into columns. The last cell of a row may be of any width. @param {Text[][]} rows */
function align(rows) {
  /** @type {number[]} */
  const widths = []
  for (const row of rows) {
    row.slice(0, -1).forEach((cell, column) => (widths[column] = Math.max(widths[column] ?? 0, styled(cell).width)))
  }
  /** @type {(cell: Text, column: number) => Styled} */
  const pad = (cell, column) => join(cell, ' '.repeat(widths[column] - styled(cell).width + 3))
  return rows.map((row) => join('  ', ...row.slice(0, -1).map(pad), ...row.slice(-1)))
}

class Terminal {
  /** @param {NodeJS.WriteStream} stream */
  constructor(stream) {
    this.stream = stream
    this.isInteractive = Boolean(stream.isTTY) && process.env.TERM !== 'dumb'
    // Output that a program reads is not wrapped, so that a message stays on one line.
    this.width = stream.isTTY ? Math.min(stream.columns || 80, 120) : Infinity

    const hasColour = this.isInteractive && !process.env.NO_COLOR
    /** @type {(on: number, off: number) => (text: Text) => Styled} */
    const style = (on, off) => (text) => {
      const plain = styled(text)
      return hasColour && plain.width > 0 ? new Styled(`\x1b[${on}m${plain.text}\x1b[${off}m`, plain.width) : plain
    }
    this.bold = style(1, 22)
    this.dim = style(2, 22)
    this.red = style(31, 39)
    this.green = style(32, 39)
    this.yellow = style(33, 39)
    this.cyan = style(36, 39)
  }

  /** @param {string} safeText */
  write(safeText) {
    this.stream.write(safeText)
  }

  /** A template tag. @param {TemplateStringsArray} literals @param {Text[]} values */
  line(literals, ...values) {
    this.write(`${String.raw({ raw: literals }, ...values.map((value) => styled(value).text)).trimEnd()}\n`)
    if (literals[literals.length - 1].endsWith('\n')) this.write('\n')
  }

  /** Wraps `text` into the room beside `lead`. @param {Text} lead @param {string} text */
  paragraph(lead, text, style = styled) {
    const { width } = styled(lead)
    wrap(escapeControls(text), Math.max(this.width - width, 30)).forEach((line, index) => {
      this.line`${index === 0 ? lead : ' '.repeat(width)}${style(line)}`
    })
  }

  /** @param {Text[][]} rows */
  table(rows) {
    for (const line of align(rows)) this.line`${line}`
  }

  /** @param {Text[][]} rows */
  tableIfItFits(rows) {
    const fits = align(rows).every(({ width }) => width <= this.width)
    if (fits) this.table(rows)
    return fits
  }

  /** Shows a line that the next one replaces. An empty text clears it. @param {string} text */
  status(text) {
    if (this.isInteractive) this.write(`\r\x1b[K${escapeControls(text).slice(0, this.width - 1)}`)
  }
}

/** Drops `folder` from the start of each path in a text. @param {string} text */
function shorten(text, folder = process.cwd()) {
  if (path.dirname(folder) === folder) return text
  const literal = folder.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')
  const ends = '$|[\\s\'"`)]|[,;:](?:\\s|$)'
  const prefix = new RegExp(`(?<=^|[\\s'"\`(])${literal}(?:[/\\\\](?!${ends})|([/\\\\]?)(?=${ends}))`, 'g')
  return text.replace(prefix, (_, rest) => (rest === undefined ? '' : `.${rest}`))
}

/** `toLocaleString` would first load the data of all locales, which takes 13 ms. @param {number} number */
const withCommas = (number) => String(number).replace(/\B(?=(?:\d{3})+$)/g, ',')

/** @param {number} number @param {string} noun */
const count = (number, noun) => `${withCommas(number)} ${noun}${number === 1 ? '' : 's'}`

module.exports = { Terminal, count, escapeControls, join, shorten, toJson, withCommas }
