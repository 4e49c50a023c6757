// New installs, damaged installs, and projects that only look like Yarn's.
'use strict'

const assert = require('node:assert/strict')
const fs = require('node:fs')
const path = require('node:path')
const { test } = require('node:test')
const { Resolver } = require('../../lib/index.js')
const { warmUp } = require('../support/warm.js')
const { makeTree, writeTree } = require('../support/tree.js')
const { nodeWithPnp, yarn, yarnInstall } = require('../support/yarn.js')
const { installProject, pack } = require('./project.js')

const yarnResolves = (project, specifier) =>
  nodeWithPnp(project, ['-p', 'require.resolve(process.argv[1])', specifier]).trim()
const archiveOf = (file) => file.slice(0, file.indexOf('.zip') + '.zip'.length)

/** One resolver for each way of catching up, and a function that tells them of a change. */
function resolvers() {
  const all = [warmUp(new Resolver(), __dirname), warmUp(new Resolver(), __dirname), new Resolver({ maxAge: 0 })]
  return [all, (paths) => (all[0].invalidate(paths), all[1].refresh())]
}

test('a new install is seen after a report of the manifest alone', () => {
  const project = installProject()
  const [importer, manifest] = [path.join(project, 'src/index.js'), path.join(project, '.pnp.cjs')]
  const [all, report] = resolvers()
  for (const resolver of all) {
    for (const name of ['plain', 'twice', 'plugin', 'alias', 'native', '@scope/mapped']) {
      resolver.resolveSync(name, importer)
    }
    assert.equal(resolver.resolveSync('added', importer).type, 'error')
    assert.ok(resolver.explain('added', importer).dependencies.files.includes(manifest))
  }
  writeTree(project, pack('../vendor/added', { name: 'added', peerDependencies: { twice: '*' } }))
  yarn(project, 'add', 'added@file:../vendor/added')
  yarn(project, 'remove', 'plain')
  report(manifest)
  for (const resolver of all) {
    assert.equal(resolver.resolveSync('added', importer).path, yarnResolves(project, 'added'))
    assert.equal(resolver.resolveSync('plain', importer).type, 'error')
  }
})

test('the first install is seen', () => {
  const project = makeTree(
    { ...pack('vendor/a', { name: 'a' }), 'package.json': { dependencies: { a: 'file:vendor/a' } } },
  )
  const [importer, manifest] = [path.join(project, 'index.js'), path.join(project, '.pnp.cjs')]
  const [all, report] = resolvers()
  for (const resolver of all) assert.equal(resolver.resolveSync('a', importer).type, 'error')
  assert.ok(all[0].explain('a', importer).dependencies.missing.includes(manifest))
  yarnInstall(project)
  report(manifest)
  for (const resolver of all) assert.equal(resolver.resolveSync('a', importer).path, yarnResolves(project, 'a'))
})

test('a change to a workspace reaches its virtual paths, and dependencies are paths on disk', () => {
  const project = installProject()
  const [importer, added] = [path.join(project, 'src/index.js'), path.join(project, 'packages/library/added.js')]
  const [all, report] = resolvers()
  for (const resolver of all) assert.equal(resolver.resolveSync('library/added', importer).type, 'error')
  assert.ok(all[0].explain('library/added', importer).dependencies.missing.includes(added))
  fs.writeFileSync(added, '')
  report(added)
  const expected = yarnResolves(project, 'library/added')
  assert.match(expected, /__virtual__/)
  for (const resolver of all) assert.equal(resolver.resolveSync('library/added', importer).path, expected)

  const { files, missing } = all[0].explain('plugin', importer).dependencies
  assert.ok(files.some((file) => /plugin.*\.zip$/.test(file)))
  assert.deepEqual(
    [files.filter((file) => !fs.existsSync(file)), missing.filter((file) => /\.zip|__virtual__/.test(file))], [[], []],
  )
})

test('an archive that is missing or damaged is named, and found again once it is back', () => {
  const project = installProject()
  const importer = path.join(project, 'src/index.js')
  const expected = yarnResolves(project, 'plain')
  const [archive, [all, report]] = [archiveOf(expected), resolvers()]
  const bytes = fs.readFileSync(archive)
  const truncate = () => fs.writeFileSync(archive, bytes.subarray(0, bytes.length - 40))
  for (const damage of [() => fs.rmSync(archive), truncate]) {
    for (const resolver of all) assert.equal(resolver.resolveSync('plain', importer).path, expected)
    damage()
    report(archive)
    for (const resolver of all) {
      assert.ok(resolver.resolveSync('plain', importer).message.includes(`${archive}, which is missing or damaged`))
    }
    fs.writeFileSync(archive, bytes)
    report(archive)
  }
})

test('an archive may be larger than a manifest may', () => {
  const project = makeTree({
    ...pack('vendor/large', { name: 'large', main: 'main.js' }, { 'main.js': '', 'blob': Buffer.alloc(65 << 20) }),
    'package.json': { dependencies: { large: 'file:vendor/large' } },
  })
  yarnInstall(project)
  const found = new Resolver().resolveSync('large', path.join(project, 'index.js')).path
  assert.equal(found, yarnResolves(project, 'large'))
  assert.ok(fs.statSync(archiveOf(found)).size > 64 << 20)
})

test('projects that differ on a shared package are not guessed between', () => {
  const vendor = makeTree(
    { ...pack('shared', { name: 'shared' }), ...pack('a', { name: 'extra' }), ...pack('b', { name: 'extra' }) },
  )
  const globalFolder = makeTree()
  const resolver = new Resolver()
  const [first, second] = ['a', 'b'].map((extra) => {
    const project = makeTree({
      'package.json': {
        name: 'same', dependencies: { shared: `file:${vendor}/shared`, extra: `file:${vendor}/${extra}` },
      },
    })
    yarnInstall(project, { globalFolder })
    return path.join(project, 'index.js')
  })
  const shared = resolver.resolveSync('shared', first).path
  assert.equal(resolver.resolveSync('extra', shared).path, resolver.resolveSync('extra', first).path)
  assert.equal(resolver.resolveSync('shared', second).path, shared)
  assert.equal(resolver.resolveSync('extra', shared).code, 'ERR_AMBIGUOUS_PNP_PROJECT')
  assert.equal(resolver.resolveSync('shared', shared).path, shared)
})

test('a broken manifest is named, and leaves relative specifiers alone', () => {
  const scripts = ['', `const STATE = '{"__info": [], "packageRegistryData": [[`, `const STATE = '{"__info": []}'`]
  for (const script of scripts) {
    const project = makeTree({ 'package.json': {}, '.pnp.cjs': script, 'a.js': '' })
    const [resolver, importer] = [new Resolver({ mode: 'node' }), path.join(project, 'index.js')]
    const { code, message } = resolver.resolveSync('a', importer)
    assert.equal(code, 'ERR_INVALID_PNP_MANIFEST')
    assert.ok(message.includes(path.join(project, '.pnp.cjs')))
    assert.equal(resolver.resolveSync('./a.js', importer).type, 'file')
  }
})

test('other zip files are files', () => {
  const names = ['photos.zip', 'report-2024010112-1.zip']
  const root = makeTree(Object.fromEntries(names.map((name) => [name, 'PK'])))
  const resolver = new Resolver({ mode: 'node' })
  for (const name of names) {
    assert.equal(
      resolver.resolveSync(`./${name}`, `${root}/index.js`, 'require').path, require.resolve(path.join(root, name)),
    )
  }
})
