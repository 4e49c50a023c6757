// ESLint rules that keep the imports of lib/ pointing one way. docs/architecture.md describes the layers.
// A file that is loaded on first use counts like any other. Types named in comments do not.
'use strict'

const fs = require('node:fs')
const { createRequire, isBuiltin } = require('node:module')
const path = require('node:path')

const ts = createRequire(path.join(__dirname, '../__test__/'))('ts6')

/** @typedef {{ specifier: string, target: string | undefined, offset: number }} Import `target` is a relative one's. */

/** @type {(file: string, text: string) => Import[]} */
function importsIn(file, text) {
  return ts.preProcessFile(text, true, true).importedFiles.map(({ fileName, pos }) => ({
    specifier: fileName,
    target: fileName.startsWith('.') ? path.resolve(path.dirname(file), fileName) : undefined,
    offset: pos,
  }))
}

/**
 * A shortest chain of files from `start` to `goal`, both included.
 * @type {(start: string, goal: string) => string[] | undefined}
 */
function routeBetween(start, goal) {
  const routes = new Map([[start, [start]]])
  // A loop over a map also visits the entries that are added meanwhile.
  for (const [file, route] of routes) {
    if (file === goal) return route
    if (!/\.[cm]?js$/.test(file) || !fs.existsSync(file)) continue
    for (const { target } of importsIn(file, fs.readFileSync(file, 'utf8'))) {
      if (target && !routes.has(target)) routes.set(target, [...route, target])
    }
  }
}

/** @type {(file: string, root: string) => 'hosts' | 'cli' | 'index' | 'core' | 'outside'} */
function layerOf(file, root) {
  const [top, name] = path.relative(root, file).split(path.sep)
  if (top !== 'lib') return 'outside'
  return name === 'hosts' || name === 'cli' ? name : name === 'index.js' ? 'index' : 'core'
}

/** What the files of each layer may import, besides Node's builtins. */
const ALLOWED = {
  core: ['core'],
  index: ['core'],
  hosts: ['index', 'hosts'],
  cli: ['index', 'core', 'cli'],
}

/**
 * A rule that asks `faultOf` about each import of a file.
 * @param {(found: Import, file: string, root: string) => string | undefined} faultOf
 */
const ruleFor = (faultOf) => ({
  create: ({ cwd, filename, sourceCode, report }) => ({
    Program() {
      for (const found of importsIn(filename, sourceCode.text)) {
        const message = faultOf(found, filename, cwd)
        if (message) report({ message, loc: sourceCode.getLocFromIndex(found.offset) })
      }
    },
  }),
})

module.exports = {
  rules: {
    'no-circle': ruleFor(({ target }, file, root) => {
      const route = target && routeBetween(target, file)
      return route && `This import closes a circle: ${route.map((step) => path.relative(root, step)).join(' > ')}.`
    }),
    'one-way': ruleFor(({ specifier, target }, file, root) => {
      if (!target) return isBuiltin(specifier) ? undefined : 'The package has no dependency to import.'
      if (target === path.join(root, 'package.json')) return undefined
      const allowed = ALLOWED[layerOf(file, root)]
      if (allowed.includes(layerOf(target, root))) return undefined
      return `This layer of lib/ may import only these: ${allowed.join(', ')}.`
    }),
  },
}
