// The reason that a failure gives for a bare specifier.
'use strict'

const assert = require('node:assert/strict')
const path = require('node:path')
const { test } = require('node:test')
const { Resolver } = require('../../lib/index.js')
const { emptyFiles } = require('../support/answers.js')
const { makeTree } = require('../support/tree.js')

const root = makeTree({
  'package.json': { imports: { '#a': './gone.js' } },
  'tsconfig.json': { compilerOptions: { paths: { '@/*': ['./src/*'] } } },
  'node_modules/modern/package.json': { exports: './out/index.js' },
  ...emptyFiles('plain/index.js typed/index.d.ts modern/out/index.js', 'node_modules/'),
})
const tsc = (moduleResolution) => ({ mode: 'typescript', compilerOptions: { moduleResolution } })

for (const [specifier, options, expected] of [
  ['absent', {}, /^no installed package provides it$/],
  ['plain/gone', {}, /installed in .*plain, but it has no such file$/],
  ['plain/gone', { mode: 'node' }, /installed in .*plain, but it has no such file$/],
  ['typed', {}, /installed in .*typed, but it has no entry point with code$/],
  ['typed', { mode: 'node' }, /installed in .*typed, but it has no entry point with code$/],
  ['plain', tsc('classic'), /classic does not look there$/],
  ['modern', tsc('node10'), /node10, which does not read "exports"$/],
  ['modern/out', tsc('bundler'), /its "exports" leads to no such file that tsc reads/],
  ['@/gone', {}, /matches "@\/\*" in "paths"/],
  ['@/gone', tsc('bundler'), /matches "@\/\*" in "paths"/],
  ['#a', tsc('bundler'), /"imports"/],
]) {
  test(`${specifier} under ${JSON.stringify(options)}`, () => {
    assert.match(new Resolver(options).resolveSync(specifier, path.join(root, 'a.js'), 'require').reason, expected)
  })
}
