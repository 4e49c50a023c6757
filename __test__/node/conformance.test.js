'use strict'

const assert = require('node:assert/strict')
const { assertAgrees } = require('../support/answers.js')
const { askNode, resolverLike, testEachNode } = require('../support/authorities/node.js')
const { seeds } = require('../support/dice.js')
const { makeRandomTree } = require('../support/random-tree.js')
const { javascriptRequests } = require('../support/real-packages.js')

let real, random

testEachNode('the imports of real packages', (node) => {
  real ??= javascriptRequests()
  assert.ok(real.length > 3000)
  assertAgrees(resolverLike(node), real, askNode(node, real))
})

testEachNode('random projects', (node) => {
  random ??= seeds(25).flatMap((seed) => makeRandomTree(seed).requests)
  assertAgrees(resolverLike(node), random, askNode(node, random))
})
