'use strict'

const assert = require('node:assert/strict')
const path = require('node:path')
const { Resolver } = require('../../lib/index.js')
const { assertAgrees, assertNone, disagreements } = require('../support/answers.js')
const { RESOLUTIONS, testEachCompiler } = require('../support/authorities/typescript.js')
const { seeds } = require('../support/dice.js')
const { makeRandomTree } = require('../support/random-tree.js')
const { declarationRequests } = require('../support/real-packages.js')
const { makeTree } = require('../support/tree.js')

const resolverLike = ({ version }, tsconfig) =>
  new Resolver({ mode: 'typescript', typescriptVersion: version, tsconfig })

let real, trees

testEachCompiler('the imports of real declaration files', (compiler) => {
  real ??= declarationRequests()
  assert.ok(real.length > 1000)
  for (const compilerOptions of RESOLUTIONS.filter(({ module }) => module !== 'amd' && module !== 'node16')) {
    const tsconfig = path.join(makeTree({ 'tsconfig.json': { compilerOptions } }), 'tsconfig.json')
    if (compiler.reads(tsconfig)) assertAgrees(resolverLike(compiler, tsconfig), real, compiler.ask(tsconfig, real))
  }
})

testEachCompiler('random projects', (compiler) => {
  trees ??= seeds(30).map((seed) => ({ seed, ...makeRandomTree(seed) }))
  const readable = trees.filter(({ root }) => compiler.reads(path.join(root, 'tsconfig.json')))
  assert.ok(readable.length > trees.length / 3)
  assertNone(readable.flatMap(({ seed, root, requests: all }) => {
    const tsconfig = path.join(root, 'tsconfig.json')
    const requests = all.map((request, index) => (index % 3 === 0 ? { ...request, kind: undefined } : request))
    const wrong = disagreements(resolverLike(compiler, tsconfig), requests, compiler.ask(tsconfig, requests))
    return wrong.map((line) => `seed ${seed}: ${line}`)
  }))
})
