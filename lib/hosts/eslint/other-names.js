// Lists the specifiers that may lead to the same declaration file as a given one. The resolver tells which do.
'use strict'

const path = require('node:path')
const { configOf, inNodeModules, packageNameOf, unlessItFails } = require('../shared.js')

/** @import { Resolver } from '../../../index.js' */
/** @import { Disk } from './disk.js' */
/** @import { Request } from './lookup.js' */

/** It stands for the `*` of a pattern. Declarations that this name leads to serve every name of that pattern. */
const MADE_UP_NAME = 'no-such-module'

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
  const keysIn = (map) =>
    Object.entries(map ?? {}).filter(([, targets]) => JSON.stringify(targets).includes(stem)).map(([key]) => key)

  const names = []
  const name = packageNameOf(source)
  if (name && name !== source) {
    const { exports, typesVersions } = disk.manifestIn(unlessItFails(() => resolver.packageOf(types))?.directory)
    names.push(name)
    for (const key of keysIn(exports)) if (key.startsWith('./')) names.push(name + key.slice(1))
    for (const key of Object.values(typesVersions ?? {}).flatMap(keysIn)) names.push(`${name}/${key}`)
  }
  if (source.startsWith('#')) names.push(...keysIn(disk.manifestIn(disk.packageFolderOf(folder)).imports))
  if (!inNodeModules(types)) names.push(...keysIn(configOf(resolver, importer)?.compilerOptions.paths))

  return names
    .map((each) => ({ source: each.replace('*', MADE_UP_NAME), isMadeUp: each.includes('*') }))
    .sort((a, b) => Number(a.isMadeUp) - Number(b.isMadeUp))
}

module.exports = { namesThatMayShare }
