// `import` and `import.meta.resolve`, for both kinds of module hook.
'use strict'

const fs = require('node:fs')
const { fileURLToPath, pathToFileURL } = require('node:url')
const { rescue } = require('./rescue.js')

/** @import { ResolveHook, ResolveHookContext, ResolveHookSync } from 'node:module' */

const PATH_OR_FILE_URL = /^(?:\.{0,2}\/|\.{1,2}$|file:)/

/** @type {ResolveHookSync} */
function resolveOnThread(specifier, context, nextResolve) {
  try {
    return nextResolve(specifier, context)
  } catch (error) {
    return nextResolve(rescuedUrl(specifier, context, error), context)
  }
}

/**
 * @param {string} specifier
 * @param {ResolveHookContext} context
 * @param {Parameters<ResolveHook>[2]} nextResolve
 */
async function resolveOffThread(specifier, context, nextResolve) {
  try {
    return await nextResolve(specifier, context)
  } catch (error) {
    return nextResolve(rescuedUrl(specifier, context, error), context)
  }
}

/**
 * The URL to ask Node for instead, so that it and later hooks still decide the format. Throws `error` if there is none.
 * @param {string} specifier
 * @param {ResolveHookContext} context
 * @param {any} error
 */
function rescuedUrl(specifier, context, error) {
  const conditions = [...context.conditions]
  // A `require` has had its chance already.
  if (!context.parentURL?.startsWith('file:') || !conditions.includes('import')) throw error
  const parts = split(specifier, context.parentURL)
  const file = parts && rescue(parts.name, parts.importer, conditions)
  if (!file) throw error
  if (error?.code === 'ERR_UNSUPPORTED_DIR_IMPORT' && asksForFolderUrl(specifier, parts.importer)) throw error
  return pathToFileURL(file).href + parts.suffix
}

/**
 * Reads a specifier as the URL that it is to `import`. Gives nothing for one that Node is right to call malformed.
 * @param {string} specifier
 * @param {string} parentURL
 */
function split(specifier, parentURL) {
  const [, name, suffix] = /** @type {string[]} */ (/^(#?[^?#]*)(.*)$/s.exec(specifier))
  if (/%2f|%5c/i.test(name)) return undefined
  try {
    const decoded = name.startsWith('file:') ? fileURLToPath(name) : decodeURIComponent(name)
    return { name: decoded, suffix, importer: fileURLToPath(parentURL) }
  } catch {
    return undefined
  }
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
