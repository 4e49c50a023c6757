// Uses each way into the addon once, and prints "ok". It needs nothing but resolvent, so it also runs on other
// runtimes, and on systems that cannot run the tests. Usage: node scripts/smoke.js
'use strict'

const assert = require('node:assert/strict')
const { once } = require('node:events')
const fs = require('node:fs')
const os = require('node:os')
const path = require('node:path')
const { Worker, isMainThread, parentPort, workerData } = require('node:worker_threads')
const { Resolver, check, resolve, resolveSync } = require('resolvent')

const FILES = {
  'package.json': '{}',
  'tsconfig.json': '{ "compilerOptions": { "moduleResolution": "bundler", "paths": { "@/*": ["./*"] } } }',
  'main.ts': 'import "@/own"; import "dep"; import "./missing"',
  'own.ts': '',
  'node_modules/dep/package.json': '{ "exports": { "import": "./a.mjs", "require": "./a.cjs" } }',
  'node_modules/dep/a.mjs': '',
  'node_modules/dep/a.cjs': '',
}

async function useEverything(root) {
  const [importer, own, esm, cjs] = ['main.ts', 'own.ts', 'node_modules/dep/a.mjs', 'node_modules/dep/a.cjs']
    .map((name) => path.join(root, name))
  assert.equal(resolveSync('@/own', importer).path, own)
  assert.equal((await resolve('dep', importer)).path, esm)
  assert.equal(resolveSync('fs', importer, { mode: 'node' }).id, 'node:fs')

  const resolver = new Resolver()
  assert.equal(resolver.withOptions({ mode: 'node' }).resolveSync('dep', importer, 'require').path, cjs)
  assert.equal(resolver.explain('dep', importer).resolution.path, esm)
  // Enough requests for folders to be listed, and for other threads to take part.
  const requests = [...Array(6000).keys()].map((index) => ({ specifier: index % 2 ? 'dep' : `./${index}`, importer }))
  for (const results of [resolver.resolveManySync(requests), await resolver.resolveMany(requests)]) {
    assert.deepEqual(results.map((result) => result.path), requests.map((_, index) => (index % 2 ? esm : undefined)))
  }
  fs.writeFileSync(path.join(root, '0.ts'), '')
  resolver.invalidate(path.join(root, '0.ts'))
  assert.equal(resolver.resolveSync('./0', importer).path, path.join(root, '0.ts'))

  assert.deepEqual((await check(root)).problems.map((problem) => problem.specifier), ['./missing'])
  assert.deepEqual(await once(new Worker(__filename, { workerData: importer }), 'message'), [own])
}

async function main() {
  const root = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'resolvent-smoke-')))
  try {
    fs.mkdirSync(path.join(root, 'node_modules/dep'), { recursive: true })
    for (const [name, text] of Object.entries(FILES)) fs.writeFileSync(path.join(root, name), text)
    await useEverything(root)
    console.log('ok')
  } finally {
    fs.rmSync(root, { recursive: true, force: true })
  }
}

if (isMainThread) main()
else parentPort.postMessage(resolveSync('@/own', workerData).path)
