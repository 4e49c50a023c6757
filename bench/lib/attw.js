// Puts the reports of checkPackage and of @arethetypeswrong/core into one form. The tests use it too.
'use strict'

const fs = require('node:fs')
const path = require('node:path')

const SHARED_CODES = [
  'NoResolution', 'UntypedResolution', 'CJSResolvesToESM', 'FalseESM', 'FalseCJS', 'FallbackCondition',
  'UnexpectedModuleSyntax', 'InternalResolutionError', 'FalseExportDefault', 'CJSOnlyExportsDefault',
]

/** attw builds four TypeScript programs for each entry point, and takes many minutes over hundreds of them. */
const MOST_ENTRY_POINTS = 40

/** The packages in a node_modules folder, but for @types, aliases, and those with too many entry points. */
function installedPackages(modules) {
  const names = fs.readdirSync(modules).filter((name) => !name.startsWith('.') && name !== '@types')
  const subpathsOf = (name) => Object.keys(Object(manifestOf(modules, name).exports)).filter((key) => key[0] === '.')
  return names
    .flatMap((name) => (name[0] === '@' ? fs.readdirSync(path.join(modules, name)).map((n) => `${name}/${n}`) : name))
    .filter((name) => manifestOf(modules, name)?.name === name)
    .filter((name) => subpathsOf(name).length <= MOST_ENTRY_POINTS)
}

function manifestOf(modules, name) {
  const file = path.join(modules, name, 'package.json')
  return fs.existsSync(file) ? JSON.parse(fs.readFileSync(file, 'utf8')) : undefined
}

/** attw takes a package in memory. As its command does, this adds @types to one that has no types. */
function loadPackage(attw, modules, name) {
  const files = {}
  const read = (folder) => {
    for (const entry of fs.readdirSync(path.join(modules, folder), { withFileTypes: true })) {
      const file = `${folder}/${entry.name}`
      if (entry.isFile()) files[`/node_modules/${file}`] = fs.readFileSync(path.join(modules, file))
      else if (entry.isDirectory() && entry.name !== 'node_modules') read(file)
    }
  }
  read(name)
  const own = new attw.Package(files, name, manifestOf(modules, name).version)
  const typesName = `@types/${name.replace(/^@(.*)\//, '$1__')}`
  if (own.containsTypes() || !manifestOf(modules, typesName)) return own
  read(typesName)
  return new attw.Package(files, name, own.packageVersion, undefined, { packageName: typesName })
}

/** Sorted, distinct `code entry-point resolution`, one for each mark in the table. */
function marks(entryPoints, codesOf) {
  const all = entryPoints.flatMap(({ subpath, resolutions }) => {
    return Object.entries(resolutions ?? {}).flatMap(([column, cell]) => {
      return codesOf(cell).filter((code) => SHARED_CODES.includes(code)).map((code) => `${code} ${subpath} ${column}`)
    })
  })
  return [...new Set(all)].sort()
}

const ourMarks = ({ entryPoints }) => marks(entryPoints, ({ problems }) => problems)

function theirMarks({ entrypoints = {}, problems }) {
  return marks(Object.values(entrypoints), ({ visibleProblems = [] }) => visibleProblems.map((at) => problems[at].kind))
}

/** @param {import('../../index.js').PackageReport} report */
const assetsIn = ({ entryPoints }) => entryPoints.filter(({ isAsset }) => isAsset).map(({ subpath }) => subpath)

/**
 * attw asks for the types of a style sheet, and resolvent does not, so assets are left out of a comparison.
 * @type {(marks: string[], assets: string[]) => string[]}
 */
const withoutAssets = (marks, assets) => marks.filter((mark) => !assets.includes(mark.split(' ')[1]))

/** The TypeScript that attw has built in, which decides `typesVersions`. */
const TYPESCRIPT_VERSION = '5.6.1'

module.exports = {
  SHARED_CODES, TYPESCRIPT_VERSION, assetsIn, installedPackages, loadPackage, ourMarks, theirMarks, withoutAssets,
}
