// One lap of requests that are repeated with nothing trusted. Usage: uncached.js <workload file> <contender>
'use strict'

const fs = require('node:fs')
const Module = require('node:module')
const { report, timedPass } = require('../lib/pass.js')
const { entryFile } = require('../lib/places.js')

const STARTERS = {
  resolver() {
    const resolver = new (require(entryFile('resolvent')).Resolver)({ mode: 'node', maxAge: 0 })
    return ({ specifier, importer }) => resolver.resolveSync(specifier, importer, 'require').path
  },
  oneOff() {
    const { resolveSync } = require(entryFile('resolvent'))
    return ({ specifier, importer }) => resolveSync(specifier, importer, { mode: 'node', kind: 'require' }).path
  },
  node() {
    const requires = new Map()
    return ({ specifier, importer }) => {
      if (!requires.has(importer)) requires.set(importer, Module.createRequire(importer))
      // Node's caches of real paths and of package.json files cannot be emptied, which is in its favour.
      Module._pathCache = Object.create(null)
      return requires.get(importer).resolve(specifier)
    }
  },
}

async function lap([file, name]) {
  const { requests } = JSON.parse(fs.readFileSync(file, 'utf8'))
  const contender = { sync: STARTERS[name]() }
  await timedPass(contender, 'sync', requests)
  return timedPass(contender, 'sync', requests)
}

lap(process.argv.slice(2)).then(report)
