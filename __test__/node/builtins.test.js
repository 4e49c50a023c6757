'use strict'

const assert = require('node:assert/strict')
const { execFileSync } = require('node:child_process')
const { test } = require('node:test')
const { Resolver } = require('../../lib/index.js')
const { emptyFiles, words } = require('../support/answers.js')
const { likeNode } = require('../support/authorities/node.js')
const { nodeBinaries } = require('../support/nodes.js')

const listedBy = (node) => words(execFileSync(node.path, ['-p', 'module.constructor.builtinModules.join(" ")']) + '')
const listed = nodeBinaries().filter((node) => !node.skip).flatMap(listedBy).map((id) => id.replace('node:', ''))
const names = new Set([...listed, ...words('test test/reporters sea sqlite quic nope fs/ fs/nope FS')])

likeNode('every builtin of any version, with and without node:', {
  files: emptyFiles('fs/index.js fs/nope.js test/index.js sqlite/index.js', 'node_modules/'),
  specifiers: [...[...names].flatMap((name) => [name, `node:${name}`]), 'node:', 'node:node:fs', 'node:fs?q'],
})

test('nodeVersion takes a major version, a minor one, or process.version', () => {
  const has = (nodeVersion) => new Resolver({ mode: 'node', nodeVersion }).resolveSync('node:sqlite', __filename).type
  assert.deepEqual(['20', '22', '22.4', 'v22.13.0'].map(has), ['error', 'builtin', 'error', 'builtin'])
})
