// Lint rules compare paths as text, so a real path is spelled the way that they know the file.
'use strict'

const path = require('node:path')
const { inNodeModules, packageNameOf, upwardsFrom } = require('../shared.js')

/** @import { Disk } from './disk.js' */

const DEPENDENCY_FIELDS = ['dependencies', 'devDependencies', 'peerDependencies', 'optionalDependencies']

/**
 * @param {Disk} disk
 * @param {string} file A real path.
 * @param {string} source What was imported.
 * @param {string} folder The importer's, as ESLint spells it.
 */
function spellForRules(disk, file, source, folder) {
  return throughWorkspaceLink(disk, file, source, folder) ?? throughImporterLinks(disk, file, folder)
}

/**
 * `no-cycle` and `no-self-import` must recognise the linted file, though ESLint reached it through a link.
 * @param {Disk} disk
 * @param {string} file
 * @param {string} folder
 */
function throughImporterLinks(disk, file, folder) {
  for (const above of upwardsFrom(folder)) {
    if (disk.realPathOf(above) === above) break
    const spelled = through(disk, above, file)
    if (spelled) return spelled
  }
  return file
}

/**
 * A workspace below the importer's package passes for that package's own code, so `no-extraneous-dependencies`
 * would miss that it is not declared. Its link in node_modules shows it to be a dependency. A workspace that is
 * declared keeps its real path, by which `no-cycle` and `no-duplicates` know it.
 * @param {Disk} disk
 * @param {string} file
 * @param {string} source
 * @param {string} folder
 */
function throughWorkspaceLink(disk, file, source, folder) {
  const name = packageNameOf(source)
  if (!name || inNodeModules(file) || disk.declares(folder, name, DEPENDENCY_FIELDS)) return undefined
  const ownPackage = disk.packageFolderOf(folder)
  const link = ownPackage && disk.installedPackage(folder, name)
  return link && through(disk, ownPackage, disk.realPathOf(link) ?? '') ? through(disk, link, file) : undefined
}

/**
 * A real path that lies below a folder, starting with that folder's own spelling.
 * @param {Disk} disk
 * @param {string} folder
 * @param {string} file
 */
function through(disk, folder, file) {
  const real = disk.realPathOf(folder)
  return real && file.startsWith(real + path.sep) ? folder + file.slice(real.length) : undefined
}

module.exports = { spellForRules }
