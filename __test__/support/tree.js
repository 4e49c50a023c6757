// File trees in the OS temp folder.
'use strict'

const fs = require('node:fs')
const os = require('node:os')
const path = require('node:path')

class Link {
  constructor(target) {
    this.target = target
  }
}

/**
 * Stands for a symlink in a tree. A relative target starts at the link's own folder.
 * Where no symlink can be made, a copy of the target takes its place, so that the rest of a shared tree is still
 * tested. A test whose expectation rests on the link itself says so with `needs.symlinks`.
 */
const link = (target) => new Link(target)

let makesSymlinks

/** Windows refuses them without Developer Mode, FAT has none, and Wine reports success but makes nothing. */
function canMakeSymlinks() {
  if (makesSymlinks !== undefined) return makesSymlinks
  const file = path.join(makeTree({ target: '' }), 'link')
  try {
    fs.symlinkSync('target', file)
    makesSymlinks = fs.lstatSync(file).isSymbolicLink()
  } catch {
    makesSymlinks = false
  }
  return makesSymlinks
}

function linkOrCopy(target, file) {
  if (canMakeSymlinks()) return fs.symlinkSync(target, file)
  const original = path.resolve(file, '..', target)
  const holdsTheLink = file.startsWith(original + path.sep)
  if (!holdsTheLink && fs.existsSync(original)) fs.cpSync(original, file, { recursive: true })
}

/**
 * Writes `{ 'relative/path': content }` below `root`, replacing files and links that are there.
 * Content is a string, a Buffer, a `link()`, or any other value to be saved as JSON.
 * A name that ends in `/` makes an empty folder.
 */
function writeTree(root, files) {
  // Links come last, because Windows has to see a target to know which kind of link to make.
  const entries = Object.entries(files).sort(([, a], [, b]) => (a instanceof Link) - (b instanceof Link))
  for (const [name, content] of entries) {
    const file = path.join(root, name)
    fs.mkdirSync(name.endsWith('/') ? file : path.dirname(file), { recursive: true })
    if (name.endsWith('/')) continue
    const existing = fs.lstatSync(file, { throwIfNoEntry: false })
    if (existing && (existing.isSymbolicLink() || content instanceof Link)) fs.unlinkSync(file)
    if (content instanceof Link) linkOrCopy(content.target, file)
    else if (typeof content === 'string' || Buffer.isBuffer(content)) fs.writeFileSync(file, content)
    else fs.writeFileSync(file, JSON.stringify(content, null, 2))
  }
}

const roots = []

process.on('exit', () => {
  for (const root of roots) {
    try {
      fs.rmSync(root, { recursive: true, force: true, maxRetries: 3 })
    } catch (error) {
      // Windows cannot delete an addon that this process has loaded, or a program that is still running.
      if (process.platform !== 'win32') throw error
    }
  }
})

/** Writes a tree into a new folder that is removed when the process ends. Returns the folder's real path. */
function makeTree(files = {}) {
  const root = fs.realpathSync.native(fs.mkdtempSync(path.join(os.tmpdir(), 'resolvent-')))
  roots.push(root)
  writeTree(root, files)
  return root
}

module.exports = { canMakeSymlinks, link, makeTree, writeTree }
