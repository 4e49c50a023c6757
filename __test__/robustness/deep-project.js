// A project in which each request recurses as deeply as the limits allow.
'use strict'

const path = require('node:path')
const { makeTree } = require('../support/tree.js')

const record = (count, make) => Object.fromEntries(Array.from({ length: count }, (_, index) => make(index)))
const nested = (levels, inner) => (levels === 0 ? inner : { default: nested(levels - 1, inner) })

/** Gives `{ options, specifier, importer }` for requests that all lead to `file`. */
function deepProject() {
  const root = makeTree({
    'node_modules/dep/package.json': { exports: nested(127, './a.js') },
    'node_modules/dep/a.js': '',
    'package.json': { imports: { '#dep': nested(126, 'dep') } },
    ...record(127, (index) => [`${index + 1}.json`, { extends: `./${index}.json` }]),
    '0.json': { compilerOptions: { module: 'nodenext' }, unused: nested(127, 1) },
    'tsconfig.json': { extends: './127.json' },
  })
  const importer = path.join(root, 'a/'.repeat(2000), 'main.ts')
  const file = path.join(root, 'node_modules/dep/a.js')
  const alias = { ...record(60, (index) => [`alias${index + 1}`, `alias${index}`]), alias0: file }
  const requests = [
    ...['node', 'bundler', 'typescript'].map((mode) => ({ options: { mode }, specifier: '#dep', importer })),
    { options: { alias }, specifier: 'alias60', importer },
  ]
  return { requests, file }
}

module.exports = { deepProject }
