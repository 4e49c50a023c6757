// Finds what a glob matches. Node has no `fs.glob` before version 22.
'use strict'

const fs = require('node:fs')
const path = require('node:path')

const NEVER_ENTERED = new Set(['node_modules', '.git'])

/**
 * The existing files and folders that match. Knows `*`, `**`, `?`, `[a-z]` and `{a,b}`.
 * A wildcard enters neither node_modules nor .git.
 * @param {string} pattern
 * @param {string} base
 * @returns {string[]}
 */
function expandGlob(pattern, base) {
  const literal = path.resolve(base, pattern)
  if (fs.existsSync(literal)) return [literal]
  const braces = /\{([^{}]*,[^{}]*)\}/.exec(pattern)
  if (braces) {
    return braces[1].split(',').flatMap((choice) => expandGlob(pattern.replace(braces[0], () => choice), base))
  }
  const { root } = path.parse(pattern)
  let found = [path.resolve(base, root)]
  for (const segment of pattern.slice(root.length).split(/[\\/]+/)) {
    found = found.flatMap((folder) => step(folder, segment))
  }
  return found
}

/**
 * @param {string} folder
 * @param {string} segment
 * @returns {string[]}
 */
function step(folder, segment) {
  if (segment === '**') {
    const below = entriesOf(folder).filter((entry) => entry.isDirectory())
    return [folder, ...below.flatMap(({ name }) => step(path.join(folder, name), segment))]
  }
  const literal = path.join(folder, segment)
  if (fs.existsSync(literal)) return [literal]
  if (!/[*?[]/.test(segment)) return []
  const wildcard = toRegExp(segment)
  const names = entriesOf(folder).map(({ name }) => name).filter((name) => wildcard.test(name))
  return names.map((name) => path.join(folder, name)).filter((match) => fs.existsSync(match))
}

/** @param {string} segment */
function toRegExp(segment) {
  const source = segment.replace(/\[[^\]]+\]|\W/g, (token) => {
    if (token.length > 1) return token.replace(/^\[!/, '[^')
    return token === '*' ? '.*' : token === '?' ? '.' : `\\${token}`
  })
  return new RegExp(`^${source}$`)
}

/** @param {string} folder */
function entriesOf(folder) {
  try {
    return fs.readdirSync(folder, { withFileTypes: true }).filter(({ name }) => !NEVER_ENTERED.has(name))
  } catch {
    // A file, or a folder that is not ours to read.
    return []
  }
}

module.exports = { expandGlob }
