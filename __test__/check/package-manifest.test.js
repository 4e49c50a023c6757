// What checkPackage makes of assets, invalid targets and publishConfig.
'use strict'

const assert = require('node:assert/strict')
const { spawnSync } = require('node:child_process')
const { createRequire } = require('node:module')
const path = require('node:path')
const { test } = require('node:test')
const { checkPackage } = require('../../lib/index.js')
const { makeTree } = require('../support/tree.js')

const CODE = { 'a.js': 'exports.a = 1', 'a.d.ts': 'export declare const a: 1' }
const packageOf = (manifest, files) => makeTree({ 'package.json': { name: 'pkg', ...manifest }, ...files })
const codesOf = ({ problems }) => problems.map(({ code }) => code)

test('an asset is asked for no types, but must exist', async () => {
  const assets = {
    './look.css': './look.css',
    './theme': { sass: './theme.scss', style: './look.css' },
    './logo': { types: './logo.d.ts', default: './logo.svg' },
    './gone': './gone.css',
  }
  const files = { ...CODE, 'look.css': '', 'theme.scss': '', 'logo.svg': '', 'logo.d.ts': 'export {}' }
  const report = await checkPackage(packageOf({ main: 'a.js', exports: { '.': './a.js', ...assets } }, files))
  const found = report.entryPoints.filter(({ isAsset }) => isAsset)
  assert.deepEqual(found.map(({ subpath }) => subpath), Object.keys(assets))
  assert.deepEqual(codesOf(report), ['MissingTarget'])
  assert.deepEqual(codesOf(await checkPackage(packageOf({ main: 'look.css' }, files))), [])
})

test('code that stands beside an asset, or has a dot in its name, is still asked for types', async () => {
  const files = { ...CODE, 'look.css': '', 'b.min.js': '' }
  for (const manifest of [{ main: 'b.min' }, { exports: { style: './look.css', default: './b.min.js' } }]) {
    assert.ok(codesOf(await checkPackage(packageOf(manifest, files))).includes('UntypedResolution'))
  }
})

test('InvalidTarget is reported where Node refuses the target, in a package without types', async () => {
  const targets = [
    './a.js', 'a.js', '/a.js', '../a.js', './x/../a.js', './node_modules/a.js', 'node:fs', false, 7, null,
    ['std:a', './a.js'], ['a.js/..', '../a.js'], { default: 'a.js' }, { default: './a.js' },
  ]
  const manifests = targets.flatMap((target) => [
    ['pkg/x', { exports: { './x': target } }],
    ['#x', { imports: { '#x': target } }],
  ])
  manifests.push(['pkg', { exports: 'a.js' }], ['pkg', { exports: { '.': './a.js', default: './a.js' } }])
  for (const [specifier, manifest] of manifests) {
    const root = packageOf(manifest, { 'a.js': '' })
    let isRefused = false
    try {
      createRequire(path.join(root, 'a.js')).resolve(specifier)
    } catch (error) {
      isRefused = error.code.startsWith('ERR_INVALID_PACKAGE_')
    }
    assert.equal(codesOf(await checkPackage(root)).includes('InvalidTarget'), isRefused, JSON.stringify(manifest))
  }
})

test('a file beyond the bounds of the parser is named, with the cause', async () => {
  const deep = `${'['.repeat(500_000)}${']'.repeat(500_000)}`
  for (const [name, text] of [['a.js', deep], ['a.d.ts', `type A = ${deep}`]]) {
    const root = packageOf({ main: 'a.js' }, { ...CODE, [name]: text })
    const { problems } = await checkPackage(root)
    assert.deepEqual(problems.map(({ code, file }) => [code, file]), [['UnreadableSource', path.join(root, name)]])
    assert.match(problems[0].message, /was not checked: \w/)
  }
})

const IN_DEVELOPMENT = { main: './src/a.ts', exports: './src/a.ts' }
const SOURCE = { 'src/a.ts': 'export const a = 1' }

test('the manifest that publishConfig makes is checked too', async () => {
  const sound = { ...IN_DEVELOPMENT, publishConfig: { access: 'public', main: './a.js', exports: './a.js' } }
  const root = packageOf(sound, { ...SOURCE, ...CODE })
  const report = await checkPackage(root)
  assert.deepEqual(codesOf(report), [])
  assert.deepEqual(report.published.fields, ['main', 'exports'])
  assert.equal(report.entryPoints[0].resolutions.bundler.types, path.join(root, 'src/a.ts'))
  assert.equal(report.published.entryPoints[0].resolutions.bundler.types, path.join(root, 'a.d.ts'))

  const broken = packageOf({ ...IN_DEVELOPMENT, publishConfig: { exports: './dist/a.js' } }, SOURCE)
  const { problems } = await checkPackage(broken)
  assert.match(problems.find(({ code }) => code === 'MissingTarget').message, /^With publishConfig.*dist\/a\.js/)
  const command = spawnSync(process.execPath, [require.resolve('../../lib/cli/bin.js'), 'check-package', broken])
  assert.equal(command.status, 1)
  assert.match(String(command.stdout), /With publishConfig applied {2}exports/)
})

test('publishConfig is left alone where it replaces nothing, or will not be applied', async () => {
  const publishConfig = { exports: './gone.js' }
  const installed = makeTree({
    'node_modules/pkg/package.json': { name: 'pkg', main: 'a.js', publishConfig },
    'node_modules/pkg/a.js': '',
  })
  const reports = [
    await checkPackage('pkg', { from: installed }),
    await checkPackage(packageOf({ main: 'a.js', publishConfig: { access: 'public', main: 'a.js' } }, CODE)),
    await checkPackage(packageOf({ main: 'a.js', publishConfig: { ...publishConfig, directory: 'dist' } }, CODE)),
  ]
  assert.deepEqual(reports.map(({ published, problems }) => [published, problems]), Array(3).fill([undefined, []]))
})
