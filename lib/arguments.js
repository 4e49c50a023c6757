// Checks on the arguments of a request. Misuse throws a TypeError that names the argument.
'use strict'

const path = require('node:path')

/** Stands for a kind that the resolver is to infer. `import` is 0 and `require` is 1. */
const INFERRED = 2

/**
 * @param {string} message
 * @param {string} [code]
 */
function misuse(message, code = 'ERR_INVALID_ARG_TYPE') {
  return Object.assign(new TypeError(`resolvent: ${message}`), { code })
}

/** @param {unknown} value */
function shown(value) {
  return require('node:util').inspect(value, { depth: 1, maxArrayLength: 5, maxStringLength: 80, breakLength: Infinity })
}

/** @param {unknown} specifier */
function checkSpecifier(specifier) {
  if (typeof specifier !== 'string') throw misuse(`the specifier must be a string, not ${shown(specifier)}`)
}

/** @param {unknown} kind */
function kindCode(kind) {
  if (kind === 'import') return 0
  if (kind === 'require') return 1
  if (kind === undefined) return INFERRED
  throw misuse(`the kind must be 'import' or 'require', not ${shown(kind)}`, 'ERR_INVALID_ARG_VALUE')
}

const isWindows = process.platform === 'win32'

/**
 * The absolute path, with its trailing separator if it has one.
 * @param {unknown} file
 * @param {string} role
 * @returns {string}
 */
function absolutePath(file, role) {
  if (typeof file === 'string' && file !== '') {
    if (isWindows ? /^(?:[a-z]:[\\/]|[\\/]{2})/i.test(file) : file.charCodeAt(0) === 47) return file
    if (!file.startsWith('file:')) return path.resolve(file) + (/(?:^|[\\/])\.{0,2}$/.test(file) ? path.sep : '')
    // Under Jest, `instanceof URL` fails for the URLs of another realm.
  } else if (typeof file !== 'object' || file === null || !('href' in file)) {
    throw misuse(`the ${role} must be a path or a file: URL, not ${shown(file)}`)
  }
  try {
    return require('node:url').fileURLToPath(String(file))
  } catch (error) {
    throw misuse(`the ${role} ${shown(String(file))} names no file: ${/** @type {Error} */ (error).message}`, 'ERR_INVALID_ARG_VALUE')
  }
}

module.exports = { INFERRED, absolutePath, checkSpecifier, isWindows, kindCode, misuse, shown }
