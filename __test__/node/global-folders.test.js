'use strict'

const assert = require('node:assert/strict')
const { execFileSync } = require('node:child_process')
const path = require('node:path')
const { test } = require('node:test')
const { Resolver } = require('../../lib/index.js')
const { answerOf, emptyFiles, requestsIn, words } = require('../support/answers.js')
const { askNode, testEachNode } = require('../support/authorities/node.js')
const { makeTree } = require('../support/tree.js')

const root = makeTree({
  ...emptyFiles(`app/node_modules/local/index.js first/local/index.js first/both.js second/both.js second/late/index.js
    second/mapped/a.js home/.node_modules/legacy.js home/.node_libraries/older.js home/.node_modules/both.js`),
  'second/mapped/package.json': { exports: './a.js' },
})
const [first, second, home] = words('first second home').map((name) => path.join(root, name))
const env = { NODE_PATH: [first, '', 'gone', second].join(path.delimiter), HOME: home, USERPROFILE: home }
const specifiers = words('local both late mapped mapped/a.js legacy older ./both missing')
const requests = requestsIn(root, { specifiers, importers: ['app/from.js'] })

function resolveInChild(node, options) {
  const script = `const { Resolver } = require(${JSON.stringify(require.resolve('../../lib/index.js'))})
    JSON.stringify(new Resolver(${JSON.stringify(options)}).resolveManySync(${JSON.stringify(requests)}))`
  return JSON.parse(execFileSync(node.path, ['-p', script], { env: { ...process.env, ...env } })).map(answerOf)
}

testEachNode('require searches NODE_PATH and the home folder, and import does not', (node) => {
  const expected = askNode(node, requests, { env })
  assert.ok(expected.includes(path.join(home, '.node_libraries/older.js')))
  assert.deepEqual(resolveInChild(node, { mode: 'node' }), expected)
})

test('an empty modulePaths, and the other modes, leave NODE_PATH out', () => {
  for (const options of [{ mode: 'node', modulePaths: [] }, { mode: 'bundler' }, { mode: 'typescript' }]) {
    const found = resolveInChild({ path: process.execPath }, options).filter((answer) => !answer.startsWith('!'))
    assert.deepEqual([...new Set(found)], [path.join(root, 'app/node_modules/local/index.js')])
  }
})

test('modulePaths come after node_modules, in every mode and kind', () => {
  for (const mode of ['node', 'bundler', 'typescript']) {
    for (const kind of ['import', 'require']) {
      const resolver = new Resolver({ mode, modulePaths: [first, second] })
      const find = (specifier) => resolver.resolveSync(specifier, path.join(root, 'app/from.js'), kind).path
      assert.equal(find('local'), path.join(root, 'app/node_modules/local/index.js'))
      assert.equal(find('late'), path.join(second, 'late/index.js'))
    }
  }
})
