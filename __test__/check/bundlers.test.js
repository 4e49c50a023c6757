'use strict'

const assert = require('node:assert/strict')
const path = require('node:path')
const { test } = require('node:test')
const { Resolver } = require('../../lib/index.js')
const { makeTree, writeTree } = require('../support/tree.js')

const using = (...names) => ({ devDependencies: Object.fromEntries(names.map((name) => [name, '*'])) })

/** The names of the files that the builds of a project find for a specifier in `src/main.js`. */
function foundBy(files, specifier) {
  const resolver = new Resolver()
  const importer = path.join(makeTree(files), 'src/main.js')
  const results = resolver.bundlerOf(importer).builds
    .map((build) => resolver.withOptions(build).resolveSync(specifier, importer))
    .filter(({ type }) => type !== 'error')
  return [...new Set(results.map((found) => path.basename(found.path ?? found.type)))]
}

test('tells the tool from package.json or from the name of its config, which is never run', () => {
  const root = makeTree({
    '.git/': '',
    'declared/package.json': using('vite', '@sveltejs/kit'),
    'configured/webpack.config.js': 'throw new Error()',
    'plain/package.json': using('typescript'),
    'declared/node_modules/a/package.json': using('vite'),
  })
  const nameIn = (folder) => new Resolver().bundlerOf(path.join(root, folder, 'src/a.js'))?.name
  const folders = ['declared', 'configured', 'plain', 'declared/node_modules/a']
  assert.deepEqual(folders.map(nameIn), ['sveltekit', 'webpack', undefined, undefined])
  assert.equal(new Resolver().bundlerOf(path.join(root, 'declared/src/a.js')).directory, path.join(root, 'declared'))
})

test('the builds take public files, platform files, conditions and made-up modules', () => {
  assert.deepEqual(foundBy({ 'package.json': using('vite'), 'public/a.svg': '' }, '/a.svg'), ['a.svg'])
  assert.deepEqual(foundBy({ 'package.json': using('vite') }, '/a.svg'), [])
  const platforms = { 'package.json': using('react-native'), 'src/a.ios.js': '', 'src/a.native.js': '', 'src/a.js': '' }
  assert.deepEqual(foundBy(platforms, './a'), ['a.ios.js', 'a.native.js', 'a.js'])
  const staged = { 'node_modules/a/package.json': { exports: { production: './p.js' } }, 'node_modules/a/p.js': '' }
  assert.deepEqual(foundBy({ ...staged, 'package.json': using('webpack') }, 'a'), ['p.js'])
  assert.deepEqual(foundBy({ 'package.json': using('@sveltejs/kit') }, '$app/state'), ['ignored'])
})

test('the answer follows invalidate', () => {
  const root = makeTree({ '.git/': '', 'package.json': using('vite') })
  const resolver = new Resolver()
  assert.equal(resolver.bundlerOf(path.join(root, 'a.js')).name, 'vite')
  writeTree(root, { 'package.json': using('next') })
  resolver.invalidate(path.join(root, 'package.json'))
  assert.equal(resolver.bundlerOf(path.join(root, 'a.js')).name, 'next')
})
