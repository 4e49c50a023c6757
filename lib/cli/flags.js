// Command-line flags. Each mirrors the option of the same name, and the library checks their values.
'use strict'

const fs = require('node:fs')
const path = require('node:path')
const { parseArgs } = require('node:util')

class UsageError extends Error {}

/**
 * @typedef {object} Flag
 * @property {string} help
 * @property {string} [value] What the help calls its value. A flag without one is a switch.
 * @property {string} [short]
 * @property {(values: string[], name: string) => unknown} [read] Default: the last value.
 * @property {(options: Record<string, any>) => void} [settle] Runs once all flags are read, given or not.
 *
 * @typedef {Record<string, Flag>} Flags
 */

/** @param {string[]} values */
const list = (values) => values.flatMap((value) => value.split(',')).filter(Boolean)

/** A dot leads to a nested field. @param {string[]} values */
const fields = (values) => list(values).map((field) => field.split('.'))

/** A comma can be part of a pattern, so the flag is given once for each. @param {string[]} values */
function restrictions(values) {
  try {
    return values.map((value) => (value.startsWith('regexp:') ? new RegExp(value.slice('regexp:'.length)) : value))
  } catch (error) {
    throw new UsageError(`--restrictions: ${/** @type {Error} */ (error).message}`)
  }
}

/** @param {string[]} values @param {string} name */
function pairs(values, name) {
  return Object.fromEntries(values.map((pair) => {
    const [, key, targets] = /^([^=]+)=(.+)$/s.exec(pair) ?? []
    if (!key) throw new UsageError(`--${name} takes name=value, not '${pair}'.`)
    return [key, targets === 'false' ? false : list([targets])]
  }))
}

/** @param {string[]} values @param {string} name */
function json(values, name) {
  try {
    return JSON.parse(values[values.length - 1])
  } catch (error) {
    throw new UsageError(`--${name} takes JSON: ${/** @type {Error} */ (error).message}`)
  }
}

/** @param {string[]} values */
function importer(values) {
  const last = values[values.length - 1]
  const given = last.startsWith('file:') ? require('node:url').fileURLToPath(last) : last
  const isFolder = fs.existsSync(given) ? fs.statSync(given).isDirectory() : given.endsWith(path.sep)
  return path.join(path.resolve(given), isFolder ? path.sep : '')
}

/** @param {Record<string, any>} options */
function addReferences(options) {
  if (!options.tsconfigReferences) return
  if (!options.tsconfig) throw new UsageError('--tsconfig-references needs --tsconfig.')
  options.tsconfig = { configFile: options.tsconfig, references: 'auto' }
  delete options.tsconfigReferences
}

/** @param {Record<string, any>} options */
function defaultProjectRoot(options) {
  if (options.mode !== 'node') options.projectRoot ??= '.'
}

/** Mode 'bundler', which most commands use, does not take Node's map by itself. @param {Record<string, any>} options */
function defaultPackageMap(options) {
  const { packageMap } = require('../node-flags.js').nodeOptions()
  if (packageMap && options.mode !== 'typescript') options.packageMap ??= packageMap
}

/**
 * A command's own flags, and those that every command takes. It may use `-v` for one of its own.
 * @param {Flags} [own]
 * @returns {Flags}
 */
function withCommonFlags(own = {}) {
  const isShortTaken = Object.values(own).some(({ short }) => short === 'v')
  return {
    ...own,
    json: { help: 'Print the result as JSON' },
    help: { short: 'h', help: 'Show this help' },
    version: { short: isShortTaken ? undefined : 'v', help: 'Show the version' },
  }
}

/** @type {Flags} */
const PROJECT_FLAGS = {
  conditions: { short: 'C', value: 'a,b', read: list, help: 'More conditions to match in exports and imports' },
  tsconfig: { value: 'file', help: 'The config to use, not the one an editor would pick' },
  'tsconfig-references': { settle: addReferences, help: 'Follow the references of --tsconfig' },
  'project-root': { value: 'folder', settle: defaultProjectRoot, help: 'Whose config unlisted files get. Default: .' },
  'no-tsconfig': { help: 'Read no tsconfig' },
  'compiler-options': { value: 'json', read: json, help: "Options laid over the tsconfig's" },
  'typescript-version': { value: 'x.y', help: 'Default: the installed TypeScript' },
  'node-version': { value: 'x.y.z', help: 'Default: the running Node' },
  'package-map': { value: 'file', settle: defaultPackageMap, help: "Node's package map. Default: the running Node's" },
  'no-package-map': { help: 'Read no package map' },
  'preserve-symlinks': { help: 'Do not follow symlinks to real paths' },
  'module-paths': { value: 'a,b', read: list, help: 'Folders to search after node_modules' },
  platform: { value: 'name', help: 'Bundler: node (default), browser or neutral' },
  alias: { value: 'a=b', read: pairs, help: 'Bundler: replace a specifier; a=false ignores it' },
  fallback: { value: 'a=b', read: pairs, help: 'Bundler: an alias for when nothing else is found' },
  extensions: { value: '.a,.b', read: list, help: 'Bundler: extensions to try' },
  'extension-alias': { value: '.a=.b,.c', read: pairs, help: 'Bundler: extensions to try in place of another' },
  'main-fields': { value: 'a,b', read: list, help: 'Bundler: package.json fields that name the entry' },
  'main-files': { value: 'a,b', read: list, help: "Bundler: names of a folder's index file" },
  modules: { value: 'a,b', read: list, help: 'Bundler: folders that hold packages' },
  roots: { value: 'a,b', read: list, help: 'Bundler: folders in which /absolute specifiers start' },
  'fully-specified': { help: 'Bundler: add no extension and no index file' },
  'import-map': { value: 'file', help: 'Bundler: an import map, or a deno.json' },
  'condition-names': { value: 'a,b', read: list, help: 'Bundler: conditions in place of the usual ones' },
  'alias-fields': { value: 'a,b.c', read: fields, help: 'Bundler: package.json fields to read like browser' },
  'exports-fields': { value: 'a,b.c', read: fields, help: 'Bundler: package.json fields to read as exports' },
  'imports-fields': { value: 'a,b.c', read: fields, help: 'Bundler: package.json fields to read as imports' },
  'enforce-extension': { help: 'Bundler: always add one of the extensions' },
  'prefer-relative': { help: 'Bundler: try a bare name as a relative path first' },
  'prefer-absolute': { help: 'Bundler: try an /absolute specifier before --roots' },
  'resolve-to-context': { help: 'Bundler: find a folder, not a file' },
  restrictions: { value: 'folder', read: restrictions, help: 'Bundler: a result must be in it, or match regexp:...' },
}

/** @type {Flags} */
const REQUEST_FLAGS = {
  from: { value: 'file', read: importer, help: 'The importing file or folder. Default: the current folder' },
  kind: { value: 'name', help: 'import or require. Default: as a static import there' },
}

/** @param {string[]} args @param {Flags} flags */
function parse(args, flags) {
  /** @type {NonNullable<import('node:util').ParseArgsConfig['options']>} */
  const config = {}
  for (const [name, { value, short }] of Object.entries(flags)) {
    config[name] = { type: value ? 'string' : 'boolean', ...(short && { short }) }
  }
  // Node's own messages for these mistakes are long and give advice that does not fit.
  const { tokens, positionals } = parseArgs({ args, options: config, strict: false, tokens: true })
  /** @type {Map<string, string[]>} */
  const given = new Map()
  for (const token of tokens) {
    if (token.kind !== 'option') continue
    if (!Object.hasOwn(flags, token.name)) throw new UsageError(`Unknown option ${token.rawName}.`)
    const hasValue = token.value !== undefined && (token.inlineValue || !token.value.startsWith('--'))
    if (hasValue !== Boolean(flags[token.name].value)) {
      throw new UsageError(`${token.rawName} ${hasValue ? 'takes no' : 'needs a'} value.`)
    }
    given.set(token.name, [...given.get(token.name) ?? [], token.value ?? ''])
  }

  /** @type {Record<string, any>} */
  const options = {}
  for (const [name, values] of given) {
    const { value, read } = flags[name]
    const key = name.replace(/^no-/, '').replace(/-(.)/g, (_, letter) => letter.toUpperCase())
    options[key] = value ? (read ? read(values, name) : values.at(-1)) : !name.startsWith('no-')
  }
  for (const { settle } of Object.values(flags)) settle?.(options)
  return { operands: positionals, options }
}

/** @param {string[]} operands */
function onlySpecifier(operands) {
  if (operands.length !== 1) throw new UsageError(`Expected one specifier, but got ${operands.length || 'none'}.`)
  return operands[0]
}

/** @param {Flags} flags */
function describeFlags(flags) {
  return Object.entries(flags).map(([name, { short, value, help }]) => [
    `${short ? `-${short}, ` : ''}--${name}${value ? ` <${value}>` : ''}`,
    help,
  ])
}

module.exports = { PROJECT_FLAGS, REQUEST_FLAGS, UsageError, describeFlags, onlySpecifier, parse, withCommonFlags }
