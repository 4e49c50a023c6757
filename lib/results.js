// Makes results of the addon's answers: a plain path, or else a JSON array.
'use strict'

/** @import { Resolution } from '../index.js' */

/** A failure, less the specifier and importer that its message will name. Many requests can share one. */
class Failure {
  /**
   * @param {string} code
   * @param {string} reason
   */
  constructor(code, reason) {
    this.type = /** @type {const} */ ('failure')
    this.code = code
    this.reason = reason
  }
}

/** @typedef {Resolution | Failure} Answer */

const OPENING_BRACKET = 91
const { freeze } = Object

/**
 * @param {string} text
 * @returns {Answer}
 */
function readAnswer(text) {
  if (text.charCodeAt(0) !== OPENING_BRACKET) return freeze({ type: 'file', path: text })
  const [type, first, second] = JSON.parse(text)
  if (type === 'error') return new Failure(first, second)
  if (type === 'builtin') return freeze({ type, id: `node:${first}` })
  if (type === 'url') return freeze({ type, url: first })
  return freeze(type === 'file' ? { type, path: first, suffix: second } : { type })
}

/**
 * @param {Answer} answer
 * @param {string} specifier
 * @param {string} importer
 * @returns {Resolution}
 */
function resultOf(answer, specifier, importer) {
  if (answer.type !== 'failure') return answer
  const shortened = specifier.length > 1000 ? `${specifier.slice(0, 200)}...` : specifier
  const message = `Cannot resolve '${shortened}' from ${importer}: ${answer.reason}`
  return freeze({ type: 'error', code: answer.code, message })
}

module.exports = { readAnswer, resultOf }
