// In a long run another thread lists installed packages. What it read must go stale no more than anything else.
'use strict'

const assert = require('node:assert/strict')
const fs = require('node:fs')
const path = require('node:path')
const { test } = require('node:test')
const { Resolver } = require('../../lib/index.js')
const { makeTree } = require('../support/tree.js')

const numbers = (count) => [...Array(count).keys()]
const PACKAGES = numbers(100)
const FOLDERS = numbers(12)

for (const report of ['invalidate', 'refresh', 'clearCache']) {
  test(`a file that comes while its package is being read ahead is found after ${report}`, () => {
    const names = PACKAGES.flatMap((name) => FOLDERS.map((folder) => `node_modules/p${name}/f${folder}/index.js`))
    const root = makeTree(Object.fromEntries(names.map((name) => [name, ''])))
    const resolver = new Resolver({ mode: 'node' })
    for (const name of PACKAGES) {
      const importer = path.join(root, `node_modules/p${name}/index.js`)
      const find = (specifier) => resolver.resolveSync(specifier, importer, 'require').path
      const inPackage = (file) => path.join(importer, '..', file)
      assert.equal(find('./f0'), inPackage('f0/index.js'))
      fs.writeFileSync(inPackage('f11/new.js'), '')
      // Rarely enough for a cleared cache to grow to where reading ahead starts.
      if (report !== 'invalidate' && name % 25 !== 24) {
        FOLDERS.slice(0, -1).forEach((folder) => assert.ok(find(`./f${folder}`)))
        continue
      }
      resolver[report](inPackage('f11/new.js'))
      assert.equal(find('./f11/new'), inPackage('f11/new.js'))
      for (const folder of FOLDERS) assert.equal(find(`./f${folder}`), inPackage(`f${folder}/index.js`))
    }
  })
}
