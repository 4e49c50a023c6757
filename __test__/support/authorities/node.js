// What real Node.js binaries answer.
'use strict'

const { execFileSync } = require('node:child_process')
const path = require('node:path')
const { describe, test } = require('node:test')
const { Resolver } = require('../../../lib/index.js')
const { assertAgrees, requestsIn } = require('../answers.js')
const { nodeBinaries } = require('../nodes.js')
const { makeTree } = require('../tree.js')

const NODES = nodeBinaries()

/** A question is a request, or the path of a file whose format is wanted. */
function askNode(node, questions, { flags = [], env } = {}) {
  const args = ['--expose-internals', '--no-warnings', ...flags, path.join(__dirname, 'node-child.js')]
  const options = { input: JSON.stringify(questions), env: { ...process.env, ...env }, maxBuffer: Infinity }
  return JSON.parse(execFileSync(node.path, args, options))
}

/** The running Node is matched by default, and the others through `nodeVersion`. */
function resolverLike(node, options) {
  const nodeVersion = node.path === process.execPath ? undefined : node.version
  return new Resolver({ mode: 'node', nodeVersion, ...options })
}

function testEachNode(title, body) {
  describe(title, () => {
    for (const node of NODES) test(node.name, { skip: node.skip }, () => body(node))
  })
}

/** Tests a table for `requestsIn`, in a tree of `files`. `options` are resolvent's counterpart of Node's `flags`. */
function likeNode(title, { files, options, flags, ...table }) {
  let root
  testEachNode(title, (node) => {
    const requests = requestsIn((root ??= makeTree(files)), table)
    assertAgrees(resolverLike(node, options), requests, askNode(node, requests, { flags }))
  })
}

module.exports = { askNode, likeNode, resolverLike, testEachNode }
