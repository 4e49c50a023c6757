// `import` and `import.meta.resolve`, for both kinds of module hook.
'use strict'

const fs = require('node:fs')
const { fileURLToPath, pathToFileURL } = require('node:url')
const { findAfterNode, findBeforeNode } = require('./find.js')

/** @import { ResolveHook, ResolveHookContext, ResolveHookSync } from 'node:module' */

const PATH_OR_FILE_URL = /^(?:\.{0,2}\/|\.{1,2}$|file:)/

/** @type {ResolveHookSync} */
function resolveOnThread(specifier, context, nextResolve) {
  const aliased = aliasedUrl(specifier, context)
  if (aliased) return nextResolve(aliased, context)
  try {
    return nextResolve(specifier, context)
  } catch (error) {
    return nextResolve(urlAfterRefusal(specifier, context, error), context)
  }
}

/**
 * @param {string} specifier
 * @param {ResolveHookContext} context
 * @param {Parameters<ResolveHook>[2]} nextResolve
 */
async function resolveOffThread(specifier, context, nextResolve) {
  const aliased = aliasedUrl(specifier, context)
  if (aliased) return nextResolve(aliased, context)
  try {
    return await nextResolve(specifier, context)
  } catch (error) {
    return nextResolve(urlAfterRefusal(specifier, context, error), context)
  }
}

/**
 * The URL to ask Node for in place of an alias. Node and later hooks then still decide the format.
 * @param {string} specifier
 * @param {ResolveHookContext} context
 */
function aliasedUrl(specifier, context) {
  const request = specifier.startsWith('file:') ? undefined : readRequest(specifier, context)
  const file = request && findBeforeNode(request.name, request.importer, request.conditions)
  return file && pathToFileURL(file).href + request.suffix
}

/**
 * The URL to ask Node for in place of one that it refused. Throws `error` if there is none.
 * @param {string} specifier
 * @param {ResolveHookContext} context
 * @param {any} error
 */
function urlAfterRefusal(specifier, context, error) {
  const request = readRequest(specifier, context)
  const file = request && findAfterNode(request.name, request.importer, request.conditions)
  if (!file) throw error
  if (error?.code === 'ERR_UNSUPPORTED_DIR_IMPORT' && asksForFolderUrl(specifier, request.importer)) throw error
  return pathToFileURL(file).href + request.suffix
}

/**
 * Reads a specifier as the URL that it is to `import`. Gives nothing for one that Node is right to call malformed.
 * @param {string} specifier
 * @param {ResolveHookContext} context
 */
function readRequest(specifier, { parentURL, conditions: given }) {
  const conditions = [...given]
  // A `require` comes through these hooks too, and is answered in require.js.
  if (!parentURL?.startsWith('file:') || !conditions.includes('import')) return undefined
  const [, name, suffix] = /** @type {string[]} */ (/^(.?[^?#]*)(.*)$/s.exec(specifier))
  if (/%2f|%5c/i.test(name)) return undefined
  try {
    return { name: decode(name), suffix, importer: fileURLToPath(parentURL), conditions }
  } catch {
    return undefined
  }
}

/**
 * A `%` that starts a specifier is the start of an alias, as in `%components/button`.
 * @param {string} name
 */
function decode(name) {
  if (name.startsWith('file:')) return fileURLToPath(name)
  return name.slice(0, 1) + decodeURIComponent(name.slice(1))
}

/**
 * `import.meta.resolve('./')` gives the folder's URL by catching the very error that a folder import fails with, and
 * must not start giving its index file. A hook is not told which of the two is asking, so the importer's text decides.
 * @param {string} specifier
 * @param {string} importer
 */
function asksForFolderUrl(specifier, importer) {
  if (!PATH_OR_FILE_URL.test(specifier)) return false
  let source
  try {
    source = fs.readFileSync(importer, 'utf8')
  } catch {
    return false
  }
  if (!source.includes('import.meta.resolve')) return false
  const imports = source.matchAll(/\b(?:from|import)[\s(]*(['"`])(.*?)\1/g)
  return !Array.from(imports).some((match) => match[2] === specifier)
}

module.exports = { resolveOffThread, resolveOnThread }
