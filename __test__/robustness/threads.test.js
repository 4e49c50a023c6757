// The addon's threads outlive the workers that load it, and a full stack is an exception.
'use strict'

const assert = require('node:assert/strict')
const { test } = require('node:test')
const { pathToFileURL } = require('node:url')
const { nodeBinaries } = require('../support/nodes.js')
const { makeTree } = require('../support/tree.js')
const { inChild } = require('./child.js')
const { deepProject } = require('./deep-project.js')

test('the library stays in memory after the only worker that loaded it has ended', () => {
  const work = async (importer, library) => {
    const { Worker } = require('node:worker_threads')
    const batch = () => {
      const [library, importer] = require('node:worker_threads').workerData
      new (require(library).Resolver)().resolveManySync(Array(5000).fill({ specifier: './a', importer }))
    }
    const worker = new Worker(`(${batch})()`, { eval: true, workerData: [library, importer] })
    await require('node:events').once(worker, 'exit')
    process.report.excludeNetwork = true
    return process.report.getReport().sharedObjects.filter((file) => /resolvent[^\\/]*\.node$/.test(file)).length
  }
  assert.equal(inChild(work, `${makeTree()}/`), 1)
})

/** Makes each request with less and less of the stack in use, from a full one on, until it is answered. */
function answersFromFullStack(requests, library) {
  const { Resolver } = require(library)
  const ways = [
    (resolver, { specifier, importer }) => resolver.resolveSync(specifier, importer, 'require'),
    (resolver, request) => resolver.resolveManySync([{ ...request, kind: 'require' }])[0],
    (resolver, { specifier, importer }) => resolver.withOptions({}).explain(specifier, importer, 'require').resolution,
  ]
  const errors = new Set()
  const paths = ways.flatMap((ask, index) => {
    // A module that fails to load is loaded anew each time, which would only make this slow.
    ask(new Resolver(), { specifier: 'fs', importer: library })
    // Explaining takes time by the square of the path's length.
    const shorten = (importer) => (index === 2 ? importer.replace(/(a[\\/]){1900}/, '') : importer)
    return requests.map(({ options, specifier, importer }) => {
      const [resolver, request] = [new Resolver(options), { specifier, importer: shorten(importer) }]
      const descend = (depth) => {
        try {
          return descend(depth + 1)
        } catch (error) {
          if (depth % 16 > 0) throw error
          errors.add(error.name)
          return ask(resolver, request)
        }
      }
      return descend(0).path
    })
  })
  return { paths: [...new Set(paths)], errors: [...errors] }
}

const { requests, file } = deepProject()

for (const { name, path: node, skip } of nodeBinaries()) {
  test(`a request on a nearly full stack throws a RangeError or is answered, on ${name}`, { skip }, () => {
    const work = async ([source, requests], library) => {
      const { Worker } = require('node:worker_threads')
      const call = `(${source})(...${JSON.stringify([requests, library])})`
      const worker = new Worker(`require('node:worker_threads').parentPort.postMessage(${call})`, { eval: true })
      const [inWorker] = await require('node:events').once(worker, 'message')
      return [inWorker, new Function('require', `return ${call}`)(require)]
    }
    const expected = { paths: [file], errors: ['RangeError'] }
    assert.deepEqual(inChild(work, [String(answersFromFullStack), requests], { node }), [expected, expected])
  })
}

for (const { name, path: node, skip } of nodeBinaries()) {
  test(`no form of importer makes V8 end the process on a full stack, on ${name}`, { skip }, () => {
    const work = (importers, library) => {
      const resolver = new (require(library).Resolver)({ mode: 'node' })
      return importers.map((importer) => {
        const descend = () => {
          try {
            return descend()
          } catch {
            return resolver.resolveSync('fs', importer, 'require').id
          }
        }
        // V8 compiles a regular expression on its first use, and again on its second.
        resolver.resolveSync('fs', importer, 'require')
        return descend()
      })
    }
    const importers = [file, 'main.js', pathToFileURL(file).href]
    assert.deepEqual(inChild(work, importers, { node }), importers.map(() => 'node:fs'))
  })
}
