// Checks a resolver's options, and prepares them for the addon.
'use strict'

const path = require('node:path')
const { misuse, shown } = require('./arguments.js')

/** @typedef {Record<string, any>} Settings Checked options, with absolute paths. */
/** @typedef {[description: string, accepts: (value: any) => boolean]} Type */

/** @param {unknown} value */
const isString = (value) => typeof value === 'string'
/** @param {unknown} value */
const isStrings = (value) => Array.isArray(value) && Array.from(value).every(isString)
/** @param {unknown} value */
const isRecord = (value) => Object.prototype.toString.call(value) === '[object Object]'
/** @param {unknown} value */
const isAliasTarget = (value) => value === false || isString(value)

/** @type {Type} */
const FLAG = ['true or false', (value) => typeof value === 'boolean']
/** @type {Type} */
const STRINGS = ['an array of strings', isStrings]
/** @type {Type} */
const VERSION = ["a version such as '6.0.3'", (value) => isString(value) && /^v?\d+(\.\d+(\.\d+([-+].+)?)?)?$/.test(value)]
/** @type {Type} */
const ALIASES = [
  'an object of strings, arrays of strings or false',
  (value) => isRecord(value) && Object.values(value).flat().every(isAliasTarget),
]
/** @type {(...names: string[]) => Type} */
const oneOf = (...names) => [`one of '${names.join("', '")}'`, (value) => names.includes(value)]

const ALL = ['bundler', 'node', 'typescript']
const WITH_TSCONFIG = ['bundler', 'typescript']
const BUNDLER = ['bundler']

/** Each option's type, and the modes that read it. @type {Record<string, [Type, string[]]>} */
const OPTIONS = {
  mode: [oneOf(...ALL), ALL],
  conditions: [STRINGS, ALL],
  preserveSymlinks: [FLAG, ALL],
  modulePaths: [STRINGS, ALL],
  maxAge: [['a number of milliseconds, 0 or more', (value) => typeof value === 'number' && value >= 0], ALL],
  nodeVersion: [VERSION, ['bundler', 'node']],
  tsconfig: [["'auto', a path or false", (value) => value === false || (isString(value) && value !== '')], WITH_TSCONFIG],
  compilerOptions: [['an object', isRecord], WITH_TSCONFIG],
  typescriptVersion: [VERSION, WITH_TSCONFIG],
  platform: [oneOf('node', 'browser', 'neutral'), BUNDLER],
  extensions: [STRINGS, BUNDLER],
  extensionAlias: [['an object of arrays of strings', (value) => isRecord(value) && Object.values(value).every(isStrings)], BUNDLER],
  alias: [ALIASES, BUNDLER],
  fallback: [ALIASES, BUNDLER],
  mainFields: [STRINGS, BUNDLER],
  mainFiles: [STRINGS, BUNDLER],
  modules: [STRINGS, BUNDLER],
  roots: [STRINGS, BUNDLER],
  fullySpecified: [FLAG, BUNDLER],
}

/**
 * Lays `options` over `inherited`, of which it keeps what the mode reads. An undefined option is not given.
 * @param {unknown} options
 * @param {Settings} inherited
 * @param {string} [ignored] A key that is not the resolver's.
 * @returns {Settings}
 */
function checkOptions(options, inherited, ignored) {
  if (!isRecord(options)) throw misuse(`the options must be an object, not ${shown(options)}`)
  const given = /** @type {Settings} */ (options)
  const names = Object.keys(given).filter((name) => name !== ignored)
  for (const name of names) {
    if (!Object.hasOwn(OPTIONS, name)) throw misuse(`there is no option '${name}'`, 'ERR_INVALID_ARG_VALUE')
    const [[description, accepts]] = OPTIONS[name]
    if (given[name] !== undefined && !accepts(given[name])) {
      throw misuse(`the option '${name}' must be ${description}, not ${shown(given[name])}`)
    }
  }

  const mode = given.mode ?? inherited.mode ?? 'bundler'
  /** @type {Settings} */
  const settings = {}
  for (const name in inherited) if (OPTIONS[name]?.[1].includes(mode) ?? true) settings[name] = inherited[name]
  for (const name of names) {
    if (given[name] === undefined) continue
    if (!OPTIONS[name][1].includes(mode)) {
      throw misuse(`the option '${name}' is not read in mode '${mode}'`, 'ERR_INVALID_ARG_VALUE')
    }
    settings[name] = anchored(name, given[name])
  }
  if (given.compilerOptions) settings.workingDirectory = process.cwd()
  return settings
}

/**
 * A copy that neither the caller nor a change of working directory can alter.
 * @param {string} name
 * @param {any} value
 */
function anchored(name, value) {
  if (name === 'tsconfig' && value && value !== 'auto') return path.resolve(value)
  if (name === 'modulePaths' || name === 'roots') return value.map((/** @type {string} */ folder) => path.resolve(folder))
  return typeof value === 'object' ? JSON.parse(JSON.stringify(value)) : value
}

/** Empty if the folder has been removed. */
function workingDirectory() {
  try {
    return process.cwd()
  } catch {
    return ''
  }
}

/**
 * Adds what the running Node knows.
 * @param {Settings} settings
 */
function nativeOptions(settings) {
  const { builtinModules, globalPaths } = /** @type {any} */ (require('node:module'))
  return JSON.stringify({
    nodeVersion: process.versions.node,
    workingDirectory: workingDirectory(),
    extraBuiltins: settings.nodeVersion ? [] : builtinModules.filter((/** @type {string} */ name) => name.startsWith('node:')),
    globalPaths: settings.mode === 'node' ? globalPaths?.map((/** @type {string} */ folder) => path.resolve(folder)) : [],
    ...settings,
  })
}

module.exports = { checkOptions, nativeOptions }
