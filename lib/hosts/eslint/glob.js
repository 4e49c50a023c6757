// Finds what a glob matches. Node has no `fs.glob` before version 22.
'use strict'

const fs = require('node:fs')
const path = require('node:path')
const { entriesOf, escapeRegExp } = require('../shared.js')

const NEVER_ENTERED = new Set(['node_modules', '.git'])
const SEPARATORS = /[\\/]+/
const CHOICES = /\{([^{}]*,[^{}]*)\}/
/** A group such as `@(a|b)`, a class such as `[a-z]`, or one character. Without a `|`, `(a)` is a plain name. */
const TOKEN = /([@?+*!]|(?=\([^()]*\|))\(([^()]*)\)|\[[^\]]+\]|[^]/g
const MAGIC = /[*?[(]/

/** What other glob libraries know and this one does not, so that it is refused rather than silently missed. */
const UNSUPPORTED = [
  { form: /\{[^{},]*\.\.[^{},]*\}/, name: 'a range in braces' },
  { form: /\[:\w+:\]/, name: 'a POSIX class' },
  { form: /[@?+*!]\([^()]*\(|\([^()]*\|[^()]*\(|\([^()]*\([^()]*\)[^()]*\|/, name: 'a group inside a group' },
  { form: /[@?+*!]\([^()]*[\\/]|\((?=[^()]*\|)[^()]*[\\/]/, name: 'a slash inside a group' },
  { form: /[@?+*!]\([^)]*$/, name: 'a group that is not closed' },
  // On Windows a backslash separates folders.
  ...(path.sep === '/' ? [{ form: /\\[()[\]{}]/, name: 'an escaped bracket' }] : []),
]

/**
 * The part of a pattern's syntax that `expandGlob` cannot match, in words. Undefined if there is none.
 * @param {string} pattern
 */
function unsupportedSyntaxIn(pattern) {
  const known = UNSUPPORTED.find(({ form }) => form.test(pattern))
  if (known) return known.name
  try {
    for (const segment of pattern.split(SEPARATORS)) toRegExp(segment)
    return undefined
  } catch {
    return 'a class of characters that is not valid'
  }
}

/**
 * The existing files and folders that match. Knows `*`, `**`, `?`, `[a-z]`, `{a,b}` and groups such as `@(a|b)`.
 * A wildcard enters neither node_modules nor .git, and `**` follows no link.
 * @param {string} pattern
 * @param {string} base
 * @returns {string[]}
 */
function expandGlob(pattern, base) {
  const literal = path.resolve(base, pattern)
  if (fs.existsSync(literal)) return [literal]
  const choices = CHOICES.exec(pattern)
  if (choices) {
    return choices[1].split(',').flatMap((choice) => expandGlob(pattern.replace(choices[0], () => choice), base))
  }
  const { root } = path.parse(pattern)
  let found = [path.resolve(base, root)]
  for (const segment of pattern.slice(root.length).split(SEPARATORS)) {
    found = found.flatMap((folder) => matchesIn(folder, segment))
  }
  return found
}

/**
 * @param {string} folder
 * @param {string} segment
 * @returns {string[]}
 */
function matchesIn(folder, segment) {
  const entries = () => entriesOf(folder).filter(({ name }) => !NEVER_ENTERED.has(name))
  if (segment === '**') {
    const below = entries().filter((entry) => entry.isDirectory())
    return [folder, ...below.flatMap(({ name }) => matchesIn(path.join(folder, name), segment))]
  }
  const literal = path.join(folder, segment)
  if (fs.existsSync(literal)) return [literal]
  if (!MAGIC.test(segment)) return []
  const wildcard = toRegExp(segment)
  const matches = entries().filter(({ name }) => wildcard.test(name)).map(({ name }) => path.join(folder, name))
  // A link may lead nowhere.
  return matches.filter((match) => fs.existsSync(match))
}

/** @param {string} segment */
function toRegExp(segment) {
  return new RegExp(`^${sourceOf(segment)}$`)
}

/**
 * It is built from the end, because `!(a)` must know what follows it.
 * @param {string} glob
 * @returns {string}
 */
function sourceOf(glob) {
  return [...glob.matchAll(TOKEN)].reduceRight((rest, [token, operator, inner]) => {
    if (inner !== undefined) {
      const group = `(?:${inner.split('|').map(sourceOf).join('|')})`
      if (operator === '!') return `(?!${group}${rest}$).*${rest}`
      return group + (operator === '@' ? '' : operator) + rest
    }
    if (token.length > 1) return token.replace(/^\[!/, '[^') + rest
    return (token === '*' ? '.*' : token === '?' ? '.' : escapeRegExp(token)) + rest
  }, '')
}

module.exports = { expandGlob, unsupportedSyntaxIn }
