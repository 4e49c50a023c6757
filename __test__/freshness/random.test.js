// Random changes between requests. After each, every way to stay fresh must answer as a new resolver does.
'use strict'

const assert = require('node:assert/strict')
const fs = require('node:fs')
const path = require('node:path')
const { test } = require('node:test')
const { isDeepStrictEqual } = require('node:util')
const resolvent = require('../../lib/index.js')
const { Dice, seeds } = require('../support/dice.js')
const { makeRandomTree } = require('../support/random-tree.js')
const { canMakeSymlinks, link, makeTree } = require('../support/tree.js')
const { changeSomething, isInside } = require('./changes.js')

const { Resolver } = resolvent
const STEPS = 25
const OPTIONS = [
  // This version reads an importer's source to tell its kind.
  { mode: 'node', nodeVersion: '24' },
  { mode: 'bundler' },
  { mode: 'typescript' },
  { mode: 'bundler', platform: 'browser', preserveSymlinks: true },
]

const oneByOne = (resolve) => (resolver, requests) =>
  Promise.all(requests.map(({ specifier, importer, kind }) => resolver[resolve](specifier, importer, kind)))
const WAYS_TO_ASK = [
  oneByOne('resolveSync'),
  oneByOne('resolveSync'),
  oneByOne('resolve'),
  (resolver, requests) => resolver.resolveManySync(requests),
  (resolver, requests) => resolver.resolveMany(requests),
]

/** A resolver for each of OPTIONS, all with one cache. */
function family(shared) {
  const head = new Resolver(shared)
  return OPTIONS.map((options) => head.withOptions(options))
}

function project(seed) {
  const { root, requests } = makeRandomTree(seed, 70)
  return { root, requests: requests.map((request, index) => (index % 3 ? request : { ...request, kind: undefined })) }
}

function dependenciesOf(resolver, { specifier, importer, kind }) {
  const { files, missing } = resolver.explain(specifier, importer, kind).dependencies
  return [...files, ...missing]
}

function inspect(resolver, file) {
  return ['formatOf', 'packageOf', 'tsconfigOf'].map((question) => {
    try {
      return resolver[question](file)
    } catch (error) {
      return error.message
    }
  })
}

test('after any change, the answer is that of a new resolver', async () => {
  let changedAnswers = 0
  for (const seed of seeds(6)) {
    const dice = new Dice(seed)
    const { root, requests } = project(seed)
    // Without links, another spelling of the root stands in for one.
    const alias = canMakeSymlinks() ? path.join(makeTree({ alias: link(root) }), 'alias') : `${root}/.`
    const told = (spell) => (resolver, paths) => resolver.invalidate(paths.map(spell))
    const subjects = [
      ['invalidate', family(), told((file) => file)],
      ['invalidate through a link', family(), told((file) => alias + file.slice(root.length))],
      ['invalidate of the folder', family(), told((file) => path.dirname(file))],
      ['invalidate of the root through a link', family(), told(() => alias)],
      ['invalidate with a long maxAge', family({ maxAge: 1e9 }), told((file) => file)],
      ['refresh', family(), (resolver) => resolver.refresh()],
      ['clearCache', family(), (resolver) => resolver.clearCache()],
      ['maxAge 0', family({ maxAge: 0 }), () => {}],
    ]
    const log = [`seed ${seed}`]
    let before = []
    for (let step = 0; step < STEPS; step++) {
      const fresh = OPTIONS.map((options) => new Resolver(options))
      const expected = fresh.map((resolver) => resolver.resolveManySync(requests))
      changedAnswers += step > 0 && !isDeepStrictEqual(before, expected)
      before = expected

      for (const [index, options] of OPTIONS.entries()) {
        const check = (name, found, wanted, request) => {
          if (!isDeepStrictEqual(found, wanted)) {
            assert.deepEqual({ name, options, request, log, found }, { name, options, request, log, found: wanted })
          }
        }
        const { importer, specifier, kind } = requests[step]
        for (const [name, resolvers] of subjects) {
          // Now and then a resolver is left to catch up with several changes at once.
          if (dice.chance(0.2)) continue
          const found = await dice.pick(WAYS_TO_ASK)(resolvers[index], requests)
          found.forEach((result, at) => check(name, result, expected[index][at], requests[at]))
          check(name, inspect(resolvers[index], importer), inspect(fresh[index], importer), importer)
        }
        const oneOff = dice.pick([resolvent.resolveSync, resolvent.resolve])
        check('one-off', await oneOff(specifier, importer, { ...options, kind }), expected[index][step], requests[step])
      }

      // The next request of the one-off functions is the one most likely to change.
      const likely = dependenciesOf(dice.pick(fresh), requests[step + 1])
      const inFlight = subjects.map(([, resolvers]) => dice.pick(resolvers).resolveMany(requests))
      const { description, paths } = changeSomething(dice, root, likely)
      log.push(description)
      for (const [, resolvers, report] of subjects) report(dice.pick(resolvers), paths)
      await Promise.all(inFlight)
    }
    fs.rmSync(root, { recursive: true })
  }
  assert.ok(changedAnswers > 5, `only ${changedAnswers} changes altered an answer`)
})

test('an answer changes only with one of the dependencies that explain gave', () => {
  let changedAnswers = 0
  for (const seed of seeds(8)) {
    const dice = new Dice(seed)
    const { root, requests } = project(seed)
    const options = OPTIONS[seed % OPTIONS.length]
    const resolver = new Resolver(options)
    for (let step = 0; step < STEPS; step++) {
      // Resolving first makes each explanation one of a cache hit.
      const before = resolver.resolveManySync(requests)
      const dependencies = requests.map((request) => dependenciesOf(resolver, request))
      const { description, paths } = changeSomething(dice, root, dice.pick(dependencies))
      resolver.invalidate(paths)
      new Resolver(options).resolveManySync(requests).forEach((after, index) => {
        if (isDeepStrictEqual(after, before[index])) return
        changedAnswers++
        const isTouched = (file) => paths.some((changed) => changed === file || isInside(changed, file))
        const story = { seed, description, request: requests[index], before: before[index], after }
        assert.ok(dependencies[index].some(isTouched), JSON.stringify(story, null, 2))
      })
    }
    fs.rmSync(root, { recursive: true })
  }
  assert.ok(changedAnswers > 5, `only ${changedAnswers} answers changed`)
})
