// The adapters for Vite and ESLint under a Node that finds its packages through a package map.
'use strict'

const assert = require('node:assert/strict')
const { test } = require('node:test')
const { nodeBinary } = require('../support/nodes.js')
const { Project } = require('./support.js')

const node = nodeBinary(24)

/** The map has to name the tools as well. A package may import each other one here. */
function projectWithMap(host, script) {
  const project = new Project(host).write({
    'app/main.mjs': "import 'mapped'",
    'app/script.mjs': script,
    'store/mapped/index.js': "console.log('from the map')",
    'node_modules/mapped/index.js': "console.log('from node_modules')",
  })
  const installed = Object.keys(JSON.parse(project.read('node_modules/.package-lock.json')).packages)
    .map((folder) => folder.slice('node_modules/'.length))
    .filter((name) => !name.includes('node_modules'))
  const names = [...installed, 'resolvent', 'mapped']
  const dependencies = Object.fromEntries(names.map((name) => [name, name]))
  const urlOf = (name) => (name === 'mapped' ? './store/mapped' : `./node_modules/${name}`)
  const packages = Object.fromEntries(names.map((name) => [name, { url: urlOf(name), dependencies }]))
  return project.write({ 'map.json': { packages: { ...packages, app: { url: './app', dependencies } } } })
}

const runWithMap = (project, file) => project.runOk(node.path, ['--experimental-package-map=map.json', file]).stdout

test('Vite bundles the package that Node loads', { skip: node.skip }, () => {
  const project = projectWithMap('vite8', `
    import resolvent from 'resolvent/vite'
    import { build } from 'vite'
    const settings = { lib: { entry: 'main.mjs', formats: ['es'], fileName: 'out' } }
    await build({ root: 'app', logLevel: 'error', plugins: [resolvent()], build: settings })
    await import('./dist/out.mjs')`)
  assert.equal(runWithMap(project, 'app/main.mjs'), 'from the map\n')
  assert.equal(runWithMap(project, 'app/script.mjs'), 'from the map\n')
})

test('ESLint is given the package that Node loads', { skip: node.skip }, () => {
  const project = projectWithMap('eslint10', `
    import { resolve } from 'resolvent/eslint'
    console.log(resolve('mapped', 'app/main.mjs').path)
    console.log(resolve('mapped', 'app/main.mjs', { packageMap: false }).path)`)
  const expected = ['store/mapped/index.js', 'node_modules/mapped/index.js'].map((file) => project.path(file))
  assert.deepEqual(runWithMap(project, 'app/script.mjs').trim().split(/\r?\n/), expected)
})
