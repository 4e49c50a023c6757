// `check` on the TypeScript sources that real packages publish. `nodenext` is the wrong setting for them, so that
// there is also much to report: all of it must be what tsc reports.
'use strict'

const assert = require('node:assert/strict')
const fs = require('node:fs')
const path = require('node:path')
const { test } = require('node:test')
const { check } = require('../../lib/index.js')
const { makeTree, writeTree } = require('../support/tree.js')
const { unresolvedByTsc } = require('./tsc.js')

const typeRoots = [path.join(__dirname, '../node_modules/@types')]

for (const name of ['rxjs', 'immer', '@tanstack/query-core']) {
  for (const [module, moduleResolution] of [['esnext', 'bundler'], ['nodenext', 'nodenext']]) {
    test(`${name} under ${moduleResolution}`, async () => {
      const installed = path.join(__dirname, 'node_modules', name)
      const root = makeTree()
      const filter = (file) => !path.basename(file).startsWith('tsconfig') && !file.endsWith('.js')
      fs.cpSync(path.join(installed, 'src'), path.join(root, 'src'), { recursive: true, filter })
      const compilerOptions = { module, moduleResolution, typeRoots, types: ['node'], lib: ['es2022'] }
      writeTree(root, {
        'package.json': { ...require(path.join(installed, 'package.json')), type: 'module' },
        'tsconfig.json': { compilerOptions },
      })
      const { imports, problems } = await check(root, { typescriptVersion: '6.0.3' })
      assert.ok(imports > 20)
      const reported = problems.map(({ file, line, column }) => `${file}:${line}:${column}`).sort()
      assert.deepEqual(reported, unresolvedByTsc(path.join(root, 'tsconfig.json')))
    })
  }
}
