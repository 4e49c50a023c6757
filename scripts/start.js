// Installs examples/basic, builds the addon, shows where the example's imports lead, and runs `why` and `check` on it.
// Usage: npm start -- [--quick]
'use strict'

const { spawnSync } = require('node:child_process')
const fs = require('node:fs')
const path = require('node:path')
const { parseArgs } = require('node:util')
const { build } = require('./build.js')
const { filesBelow, install } = require('./npm.js')
const { ROOT, ScriptError, main } = require('./run.js')

const EXAMPLE = path.join(ROOT, 'examples', 'basic')

const relative = (file) => path.relative(EXAMPLE, file).replaceAll(path.sep, '/')

function specifiersIn(file) {
  return Array.from(fs.readFileSync(file, 'utf8').matchAll(/\bfrom '([^']+)'/g), ([, specifier]) => specifier)
}

function showImports() {
  const { Resolver } = require('resolvent')
  const bundler = new Resolver({ platform: 'browser' })
  const typescript = bundler.withOptions({ mode: 'typescript' })

  const resolve = (resolver, specifier, importer) => {
    const result = resolver.resolveSync(specifier, importer)
    if (result.type === 'error') throw new ScriptError(result.message)
    return relative(result.path)
  }
  const printRow = (first, second, third) => console.log(`  ${first.padEnd(19)} ${second.padEnd(41)} ${third}`)

  console.log('\nThe imports of examples/basic\n')
  printRow('', 'a browser bundle loads', 'tsc reads')
  for (const file of filesBelow(path.join(EXAMPLE, 'src'))) {
    const specifiers = specifiersIn(file)
    if (specifiers.length > 0) console.log(relative(file))
    for (const specifier of specifiers) {
      printRow(specifier, resolve(bundler, specifier, file), resolve(typescript, specifier, file))
    }
  }
}

/** Exit code 1 is part of the show: the example is written for a bundler, and would crash on Node. */
function showCommand(...args) {
  console.log(`\n$ resolvent ${args.join(' ')}\n`)
  const bin = path.join(ROOT, 'lib', 'cli', 'bin.js')
  const { status } = spawnSync(process.execPath, [bin, ...args], { cwd: EXAMPLE, stdio: 'inherit' })
  if (status !== 0 && status !== 1) throw new ScriptError(`resolvent ${args[0]} failed.`)
}

function showExample() {
  showImports()
  showCommand('why', '@/components', '--from', 'src/main.ts')
  showCommand('check')
  showCommand('check', '--runtime', 'node')
}

if (require.main === module) {
  main(() => {
    const { values } = parseArgs({ options: { quick: { type: 'boolean' } } })
    install(EXAMPLE)
    build(values)
    showExample()
  })
}

module.exports = { EXAMPLE, showExample }
