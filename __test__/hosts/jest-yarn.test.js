// Jest and resolvent/register on a real Yarn 4 install of the example, with Plug'n'Play and no node_modules.
'use strict'

const assert = require('node:assert/strict')
const fs = require('node:fs')
const path = require('node:path')
const { before, test } = require('node:test')
const { tarball } = require('../support/tarball.js')
const { yarn, yarnInstall } = require('../support/yarn.js')
const { devDependencies } = require('./jest30/package.json')
const { EXAMPLE_MESSAGE, exampleProject } = require('./support.js')

let project

before(() => {
  project = exampleProject()
  project.runOk(process.execPath, [path.join(__dirname, '../node_modules/ts7/bin/tsc'), '--build'])
  fs.rmSync(project.path('node_modules'), { recursive: true })
  fs.copyFileSync(tarball(), project.path('resolvent.tgz'))
  project.write({
    'package.json': {
      ...JSON.parse(project.read('package.json')),
      devDependencies: { jest: devDependencies.jest, resolvent: 'file:./resolvent.tgz', zipped: 'file:./zipped' },
    },
    'zipped/package.json': { name: 'zipped', version: '1.0.0' },
    'zipped/deep.js': 'module.exports = "zipped"',
    'extra/package.json': { type: 'commonjs' },
    'extra/tsconfig.json': { compilerOptions: { paths: { '@/*': ['./src/*'] } } },
    'extra/jest.config.json': { resolver: 'resolvent/jest', transform: {} },
    'extra/src/a.ts': 'module.exports = require("./b.js")',
    'extra/src/b.ts': 'module.exports = require("zipped/deep")',
    'extra/src/c.js': 'module.exports = "c"',
    'extra/a.test.js': `
      test('alias', () => expect(require('@/a')).toBe('zipped'))
      test('undeclared', () => expect(() => require('chalk')).toThrow(/isn't declared in your dependencies/))`,
    'extra/main.mjs': `
      import deep from 'zipped/deep'
      import { createRequire } from 'node:module'
      console.log(deep, createRequire(import.meta.url)('@/c'))`,
  })
  yarnInstall(project.root, { enableScripts: false })
})

test("Jest finds aliases and zipped packages, and keeps Yarn's errors", () => {
  const args = ['--json', '--no-watchman', '--cacheDirectory', project.path('cache'), '-c', 'extra/jest.config.json']
  assert.equal(JSON.parse(yarn(project.root, 'jest', ...args)).numPassedTests, 2)
})

test("register runs the example's compiled output", () => {
  const output = yarn(project.root, 'node', '--import', 'resolvent/register', 'packages/app/dist/main.js')
  assert.equal(output, `${EXAMPLE_MESSAGE}\n`)
})

test('register completes a path into a zipped package, and an alias in a require', () => {
  assert.equal(yarn(project.root, 'node', '--import', 'resolvent/register', 'extra/main.mjs'), 'zipped c\n')
})
