// Checks every package of a node_modules folder, one after the other, from the disk to the report.
// Usage: packages.js resolvent|attw <node_modules> <name>...
'use strict'

const { TYPESCRIPT_VERSION, assetsIn, loadPackage, ourMarks, theirMarks } = require('../lib/attw.js')
const { entryFile } = require('../lib/places.js')

const CHECKERS = {
  async resolvent(modules) {
    const { checkPackage } = require(entryFile('resolvent'))
    return async (name) => {
      const report = await checkPackage(name, { from: modules, typescriptVersion: TYPESCRIPT_VERSION })
      return { marks: ourMarks(report), assets: assetsIn(report) }
    }
  },
  async attw(modules) {
    const attw = await import('@arethetypeswrong/core')
    return async (name) => ({ marks: theirMarks(await attw.checkPackage(loadPackage(attw, modules, name))) })
  },
}

async function lap([checker, modules, ...names]) {
  const check = await CHECKERS[checker](modules)
  const results = {}
  for (const name of names) {
    const start = performance.now()
    const outcome = await check(name).catch((error) => ({ error: error.message }))
    results[name] = { ...outcome, milliseconds: performance.now() - start }
  }
  console.log(JSON.stringify(results))
}

lap(process.argv.slice(2))
