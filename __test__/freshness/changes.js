// Random changes to a tree on disk.
'use strict'

const fs = require('node:fs')
const path = require('node:path')
const { randomManifest, randomTree } = require('../support/random-tree.js')
const { canMakeSymlinks, writeTree } = require('../support/tree.js')

const NAMES = 'package.json tsconfig.json jsconfig.json node_modules index.js index.ts a a.js a.ts from.js lib'.split(
  ' ',
)

const isInside = (folder, file) => file.startsWith(folder + path.sep)
const remove = (file) => fs.rmSync(file, { recursive: true, force: true })

/** Every path below the folder, without following links. */
function pathsBelow(folder) {
  return fs.readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const file = path.join(folder, entry.name)
    return entry.isDirectory() ? [file, ...pathsBelow(file)] : [file]
  })
}

function textFor(dice, file) {
  if (dice.chance(0.05)) return '{'
  if (path.basename(file) === 'package.json') return randomManifest(dice, path.basename(path.dirname(file)))
  if (!file.endsWith('.json')) return dice.pick(['export {}', 'exports.a'])
  const { files } = randomTree(Math.floor(dice.next() * 1e6), 0)
  return (dice.chance(0.5) && files['config/base.json']) || files['tsconfig.json']
}

/** Windows refuses to rename over a file, or to rename its folder, while a request in flight is reading it. */
function renameWhenFree(from, to) {
  for (const deadline = Date.now() + 30_000; ;) {
    try {
      return fs.renameSync(from, to)
    } catch (error) {
      if (!['EPERM', 'EBUSY'].includes(error.code) || Date.now() > deadline) throw error
    }
  }
}

/** Each takes a path whose folder exists and is spelled without links, and returns any other path that it changed. */
const CHANGES = {
  write(dice, file) {
    // In place where possible, so that the file keeps its inode.
    if (!fs.lstatSync(file, { throwIfNoEntry: false })?.isFile()) remove(file)
    fs.writeFileSync(file, textFor(dice, file))
  },
  remove: (dice, file) => remove(file),
  install(dice, file) {
    remove(file)
    const manifest = randomManifest(dice, path.basename(file))
    writeTree(file, { 'package.json': manifest, 'index.js': '', 'a.js': '', 'lib/a.js': '', 'one/index.js': '' })
  },
  link(dice, file, other) {
    remove(file)
    fs.symlinkSync(dice.chance(0.5) ? other : path.relative(path.dirname(file), other) || '.', file)
  },
  rename(dice, file, other) {
    remove(file)
    // A relative link that moved could lead out of the tree.
    const stats = fs.lstatSync(other, { throwIfNoEntry: false })
    if (!stats || stats.isSymbolicLink() || isInside(other, file)) return
    if (stats.isDirectory() && pathsBelow(other).some((inner) => fs.lstatSync(inner).isSymbolicLink())) return
    renameWhenFree(other, file)
    return other
  },
}

/**
 * Changes something below `root`: often one of the `likely` paths.
 * Returns what it did, and the topmost paths that changed.
 */
function changeSomething(dice, root, likely) {
  const present = pathsBelow(root)
  const isInRealFolder = (file) => fs.lstatSync(path.dirname(file), { throwIfNoEntry: false })?.isDirectory()
  const inside = likely.filter((file) => [root, ...present].includes(path.dirname(file)) && isInRealFolder(file))
  const beside = () =>
    path.join(path.dirname(dice.pick(dice.chance(0.5) && inside.length ? inside : present)), dice.pick(NAMES))
  const file = dice.chance(0.6) && inside.length ? dice.pick(inside) : dice.chance(0.6) ? beside() : dice.pick(present)
  const linking = canMakeSymlinks() ? 'link' : 'write'
  const action = dice.pick(['write', 'write', 'write', 'remove', 'remove', 'install', linking, 'rename'])
  const picked = dice.pick(present)
  const other = dice.chance(0.5) && path.dirname(picked) !== root ? path.dirname(picked) : picked
  const also = CHANGES[action](dice, file, other)
  return { description: `${action} ${file} (${other})`, paths: also ? [file, also] : [file] }
}

module.exports = { changeSomething, isInside, pathsBelow, renameWhenFree }
