// Between file paths and the ids that Vite and Rollup give to modules.
'use strict'

const path = require('node:path')

/**
 * What is never an alias: paths, URLs and virtual modules. `/@/a` and `a:b` may be one.
 * It has no look-ahead, so that Rolldown can match it without calling JavaScript.
 */
const NEVER_ALIAS = /^(?:\0|\.\.?(?:[/\\?]|$)|\/(?:[^@#~$]|@\w|$)|[a-zA-Z]:[/\\]|(?:virtual|data|node):|\w+:\/\/)/
const MAYBE_ALIAS = new RegExp(`^(?!${NEVER_ALIAS.source}).`)

/**
 * The file behind an id, if there is one.
 * @param {string | undefined} id
 */
function fileOf(id) {
  if (id === undefined) return undefined
  const query = id.indexOf('?')
  const file = id.slice(id[0] === '\0' ? 1 : 0, query === -1 ? undefined : query)
  return path.isAbsolute(file) && !file.startsWith('/@') && !file.includes('\0') ? file : undefined
}

/** @param {string} file */
function withSlashes(file) {
  return path.sep === '/' ? file : file.replaceAll('\\', '/')
}

/**
 * How an importer would name a file if there were no aliases.
 * @param {string} file
 * @param {string} importer
 */
function relativeSpecifier(file, importer) {
  const relative = withSlashes(path.relative(path.dirname(importer), file))
  return relative.startsWith('../') || path.isAbsolute(relative) ? relative : `./${relative}`
}

module.exports = { MAYBE_ALIAS, NEVER_ALIAS, fileOf, relativeSpecifier, withSlashes }
