// The process that loads the addon survives it.
'use strict'

const assert = require('node:assert/strict')
const { test } = require('node:test')
const { nodeBinaries } = require('../support/nodes.js')
const { makeTree } = require('../support/tree.js')
const { inChild } = require('./child.js')

// Each cache that reads this manifest holds 20 KB of it, so 100,000 that were kept would hold 2 GB.
const root = makeTree({
  'node_modules/dep/package.json': { exports: { '.': './a.js', './x': './'.padEnd(20_000) } },
  'node_modules/dep/a.js': '',
})
const importer = `${root}/main.js`

test('a panic becomes an exception, on this thread and on others', () => {
  const work = async ([addon, importer]) => {
    const [owner, calls] = [{}, require(addon)]
    owner.handle = calls.open(owner, '{}', process.versions.node)
    // No caller of the library can make these sizes, which cut each letter in two.
    const [text, sizes] = ['é'.repeat(2000), Uint32Array.from({ length: 4000 }, (_, index) => (index % 2 ? 4 : 1))]
    const failures = []
    try {
      calls.collectPart(calls.beginPart(owner.handle, text, sizes, false))
    } catch (error) {
      failures.push(error.message)
    }
    await calls.answerPart(owner.handle, text, sizes, true).catch((error) => failures.push(error.message))
    calls.clearCache(owner.handle)
    return { failures, afterwards: calls.findAnswer(owner.handle, 'dep', importer, 8) }
  }
  const { failures, afterwards } = inChild(work, [require.resolve('../../lib/addon.js'), importer])
  assert.equal(failures.filter((message) => /^resolvent panicked: /.test(message)).length, 2, failures.join('\n'))
  assert.match(afterwards, /a\.js$/)
})

for (const action of ['new Resolver', 'withOptions', 'clearCache']) {
  for (const yields of action === 'new Resolver' ? [true, false] : [false]) {
    test(`memory stays flat over 100,000 times ${action}${yields ? '' : ', in a loop that never yields'}`, () => {
      const work = async ({ action, yields, importer }, library) => {
        const { Resolver } = require(library)
        const first = new Resolver({ mode: 'node' })
        const next = {
          'new Resolver': () => new Resolver({ mode: 'node' }),
          withOptions: (round) => first.withOptions({ conditions: [String(round).padEnd(2000)] }),
          clearCache: () => (first.clearCache(), first),
        }[action]
        const peaks = [0, 0]
        for (let round = 0; round < 100_000; round++) {
          if (next(round).resolveSync('dep', importer, 'require').type !== 'file') throw new Error('not resolved')
          if (round % 500 > 0) continue
          const half = Number(round >= 50_000)
          peaks[half] = Math.max(peaks[half], process.memoryUsage.rss() >> 20)
          if (yields) await new Promise(setImmediate)
        }
        return peaks
      }
      // Each round reads the disk anew. Where that takes milliseconds, the usual limit would be a test of speed.
      const [early, late] = inChild(work, { action, yields, importer }, { minutes: 30 })
      assert.ok(late - early < 64, `from ${early} MiB to ${late} MiB`)
    })
  }
}

for (const { name, path: node, skip } of nodeBinaries()) {
  test(`workers that are terminated in mid-batch do not crash ${name}, which then ends by itself`, { skip }, () => {
    const work = async (importer, library) => {
      const { Worker } = require('node:worker_threads')
      const busy = async () => {
        const { parentPort, workerData } = require('node:worker_threads')
        const { library, importer, method } = workerData
        const requests = Array.from({ length: 20_000 }, (_, index) => ({ specifier: `./${index}`, importer }))
        for (;;) {
          const resolver = new (require(library).Resolver)()
          const pending = [resolver.resolve('dep', importer), resolver.resolveMany(requests)]
          parentPort.postMessage('busy')
          await Promise.all([...pending, resolver[method](requests)])
        }
      }
      const run = async (round) => {
        const workerData = { library, importer, method: round % 2 ? 'resolveMany' : 'resolveManySync' }
        const worker = new Worker(`(${busy})()`, { eval: true, workerData })
        await require('node:events').once(worker, 'message')
        await new Promise((resume) => setTimeout(resume, round * 3))
        return worker.terminate()
      }
      const codes = []
      // Until the end only workers have loaded the addon, so Node may unload it while its threads are running.
      for (let round = 0; round < 6; round += 2) codes.push(...(await Promise.all([run(round), run(round + 1)])))
      const results = await new (require(library).Resolver)().resolveMany(
        Array(5000).fill({ specifier: 'dep', importer }),
      )
      return { codes, types: [...new Set(results.map((result) => result.type))] }
    }
    const outcome = inChild(work, importer, { node })
    assert.deepEqual(outcome, { codes: Array(6).fill(1), types: ['file'] })
  })
}
