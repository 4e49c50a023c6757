// Every way of asking gives the answer of resolveSync, which other tests compare with the authorities.
'use strict'

const assert = require('node:assert/strict')
const { once } = require('node:events')
const { test } = require('node:test')
const { Worker } = require('node:worker_threads')
const { Resolver, resolve, resolveSync } = require('../../lib/index.js')
const { seeds } = require('../support/dice.js')
const { makeRandomTree } = require('../support/random-tree.js')

const requests = seeds(5)
  .flatMap((seed) => makeRandomTree(seed).requests)
  .map((request, index) => (index % 3 === 0 ? { ...request, kind: undefined } : request))

const each = (call) => requests.map(({ specifier, importer, kind }) => call(specifier, importer, kind))

async function inWorker(options) {
  const script = `const { parentPort, workerData: { entry, options, requests } } = require('node:worker_threads')
    new (require(entry).Resolver)(options).resolveMany(requests).then((results) => parentPort.postMessage(results))`
  const workerData = { entry: require.resolve('../../lib/index.js'), options, requests }
  return (await once(new Worker(script, { eval: true, workerData }), 'message'))[0]
}

const WAYS = {
  explain: (resolver) => each((...request) => resolver.explain(...request).resolution),
  resolve: (resolver) => Promise.all(each((...request) => resolver.resolve(...request))),
  resolveManySync: (resolver) => resolver.resolveManySync(requests),
  resolveMany: (resolver) => resolver.resolveMany(requests),
  'the reverse order': (resolver) => resolver.resolveManySync(requests.toReversed()).toReversed(),
  'one-off resolveSync': (_, options) => each((name, from, kind) => resolveSync(name, from, { ...options, kind })),
  'one-off resolve': (_, options) => Promise.all(each((name, from, kind) => resolve(name, from, { ...options, kind }))),
  'a worker thread': (_, options) => inWorker(options),
  'a cache that another mode filled'(_, options) {
    const other = new Resolver({ mode: options.mode === 'node' ? 'typescript' : 'node', preserveSymlinks: true })
    other.resolveManySync(requests)
    return other.withOptions(options).resolveManySync(requests)
  },
}

const MODES = [{ mode: 'node' }, { mode: 'typescript' }, { mode: 'bundler' }, { mode: 'bundler', platform: 'browser' }]

for (const mode of MODES) {
  const options = { preserveSymlinks: false, ...mode }
  const plain = new Resolver(options)
  const expected = each((...request) => plain.resolveSync(...request))
  for (const [way, ask] of Object.entries(WAYS)) {
    test(`${Object.values(mode).join(', ')}: ${way}`, async () => {
      assert.ok(expected.filter(({ type }) => type === 'file').length > requests.length / 10)
      const results = await ask(new Resolver(options), options)
      expected.forEach((result, index) => assert.deepEqual(results[index], result))
    })
  }
}
