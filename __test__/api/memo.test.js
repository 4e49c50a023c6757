// Answers cross from the addon as numbers, and async results are handed out by their order. Neither may ever slip.
'use strict'

const assert = require('node:assert/strict')
const { createRequire } = require('node:module')
const path = require('node:path')
const { test } = require('node:test')
const { Resolver } = require('../../lib/index.js')
const { makeTree } = require('../support/tree.js')

const numbers = (count) => [...Array(count).keys()]
const FOLDERS = numbers(50)
const root = makeTree({
  ...Object.fromEntries(FOLDERS.flatMap((folder) => numbers(20).map((file) => [`f${folder}/${file}.js`, '']))),
  'package.json': { imports: { '#kind': { import: './f0/0.js', require: './f0/1.js' } } },
})

/** Each from another folder than the one before. One in five fails. */
const requests = numbers(25).flatMap((file) => FOLDERS.map((folder) => {
  const [specifier, importer] = [`./${file}.js`, path.join(root, `f${folder}/main.js`)]
  try {
    return { specifier, importer, expected: createRequire(importer).resolve(specifier) }
  } catch {
    return { specifier, importer }
  }
}))

function assertRight(result, { specifier, importer, expected }) {
  assert.equal(result.path, expected)
  if (!expected) assert.ok(result.message.startsWith(`Cannot resolve '${specifier}' from ${importer}: `))
}

/** Calls `ask` at each of the deepest levels of the stack, so that it overflows at every point in turn. */
function atEndOfStack(ask) {
  let [tries, overflows] = [0, 0]
  const descend = () => {
    try {
      descend()
    } catch {
      // The end of the stack.
    }
    if (tries === requests.length) return
    const request = requests[tries++]
    overflows++
    ask(request)
    overflows--
  }
  descend()
  return overflows
}

test('requests that overflow the stack spoil no later answer', () => {
  const resolver = new Resolver({ mode: 'node' })
  const ask = ({ specifier, importer }) => resolver.resolveSync(specifier, importer, 'require')
  ask(requests.at(-1))
  assert.ok(atEndOfStack(ask) > 0)
  for (const request of requests) assertRight(ask(request), request)
})

test('async requests of two resolvers, in turn and with misuse among them, each get their own result', async () => {
  const resolvers = [new Resolver({ mode: 'node' }), new Resolver({ mode: 'node', maxAge: 0 })]
  const check = async (request, index) => {
    const resolver = resolvers[index % 2]
    if (index % 7 === 0) return assert.rejects(resolver.resolve(request.specifier, request.importer, 'x'), TypeError)
    return assertRight(await resolver.resolve(request.specifier, request.importer, 'require'), request)
  }
  await Promise.all(numbers(8).flatMap(() => requests).map(check))
})

test('a file does not take over the kind of its neighbour', () => {
  const resolver = new Resolver({ mode: 'node' })
  const found = ['a.mjs', 'b.cjs', 'a.mjs', 'c.mjs', 'b.cjs'].map((file) =>
    path.basename(resolver.resolveSync('#kind', path.join(root, 'f0', file)).path))
  assert.deepEqual(found, ['0.js', '1.js', '0.js', '0.js', '1.js'])
})

test('a folder as importer is no neighbour of the files beside it', () => {
  const resolver = new Resolver({ mode: 'node' })
  const found = ['f0/a.js', 'f0/..', 'f0/a.js'].map((file) => resolver.resolveSync('./0.js', `${root}/${file}`).path)
  assert.deepEqual(found, [path.join(root, 'f0/0.js'), undefined, path.join(root, 'f0/0.js')])
})

test('a resolver that is asked ever new things starts over, and stays right', () => {
  const resolver = new Resolver({ mode: 'node' })
  const ask = ({ specifier, importer }) => resolver.resolveSync(specifier, importer, 'require')
  const first = ask(requests[0])
  for (const index of numbers(300)) {
    const url = `data:text/javascript,${index}`.padEnd(1 << 19, 'x')
    assert.equal(resolver.resolveSync(url, requests[index].importer, 'import').url, url)
    assertRight(ask(requests[index]), requests[index])
  }
  assert.notEqual(ask(requests[0]), first)
})
