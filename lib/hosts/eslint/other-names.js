// Lists the specifiers that may lead to the same declaration file as a given one. The resolver tells which do.
'use strict'

const path = require('node:path')
const { configOf, inNodeModules, packageNameOf, unlessItFails } = require('../shared.js')

/** @import { Resolver } from '../../../index.js' */
/** @import { Disk } from './disk.js' */
/** @import { Request } from './lookup.js' */

/** It stands for the `*` of a pattern. Declarations that this name leads to serve every name of that pattern. */
const MADE_UP_NAME = 'no-such-module'

/** A package may export hundreds of files, and its map is searched for each. @type {WeakMap<object, string[][]>} */
const textsOfMaps = new WeakMap()

/**
 * Each key of a map, with its targets as JSON.
 * @param {unknown} map
 */
function entriesAsText(map) {
  if (typeof map !== 'object' || map === null) return []
  const entries = textsOfMaps.get(map) ?? Object.entries(map).map(([key, targets]) => [key, JSON.stringify(targets)])
  textsOfMaps.set(map, entries)
  return entries
}

/**
 * The order is the same whichever of them is asked for: a package's own name, other whole names, then patterns.
 * @param {string} types
 * @param {Request} request
 * @param {Resolver} resolver
 * @param {Disk} disk
 * @returns {{ source: string, isMadeUp: boolean }[]}
 */
function namesThatMayShare(types, { source, importer, folder }, resolver, disk) {
  if (source.startsWith('.')) return []
  const stem = path.basename(types).split('.')[0]
  /** The keys of a map such as `exports` whose targets can be this file. @param {unknown} map */
  const keysIn = (map) => entriesAsText(map).filter(([, targets]) => targets.includes(stem)).map(([key]) => key)

  const name = packageNameOf(source)
  const namesInPackage = () => {
    const { exports, typesVersions } = disk.manifestIn(unlessItFails(() => resolver.packageOf(types))?.directory)
    const exported = keysIn(exports).filter((key) => key.startsWith('./')).map((key) => name + key.slice(1))
    const versioned = Object.values(typesVersions ?? {}).flatMap(keysIn).map((key) => `${name}/${key}`)
    return [...exported, ...versioned]
  }
  const names = name && name !== source ? [name, ...disk.remember('names', `${name}\0${types}`, namesInPackage)] : []
  if (source.startsWith('#')) names.push(...keysIn(disk.manifestIn(disk.packageFolderOf(folder)).imports))
  if (!inNodeModules(types)) names.push(...keysIn(configOf(resolver, importer)?.compilerOptions.paths))

  return names
    .map((each) => ({ source: each.replace('*', MADE_UP_NAME), isMadeUp: each.includes('*') }))
    .sort((a, b) => Number(a.isMadeUp) - Number(b.isMadeUp))
}

module.exports = { namesThatMayShare }
