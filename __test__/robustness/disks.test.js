// Odd things on the real disk. `tests/disks` has those that need another operating system.
'use strict'

const assert = require('node:assert/strict')
const { execFileSync } = require('node:child_process')
const fs = require('node:fs')
const { createRequire } = require('node:module')
const path = require('node:path')
const { test } = require('node:test')
const vm = require('node:vm')
const { Resolver } = require('../../lib/index.js')
const { needs } = require('../support/needs.js')
const { link, makeTree } = require('../support/tree.js')
const { warmUp } = require('../support/warm.js')
const { inChild } = require('./child.js')

const MODES = ['node', 'bundler', 'typescript']
/** Other systems follow another number of links, and refuse names that are not UTF-8. */
const linux = { skip: process.platform !== 'linux' && 'the rules of Linux do not hold here' }
/** For `mkfifo`, `ulimit` and user IDs. Git for Windows has such programs, but they act on nothing that Node sees. */
const posix = { skip: !process.geteuid && 'there are no POSIX users, pipes or limits here' }

/** Asks every mode before and after the folder is listed, and without a cache. */
function assertAnswers(root, expected) {
  const importer = path.join(root, 'main.js')
  for (const mode of MODES) {
    const listed = warmUp(new Resolver({ mode }), root)
    for (const [specifier, file] of Object.entries(expected)) {
      for (const resolver of [new Resolver({ mode }), listed, listed.withOptions({ maxAge: 0 })]) {
        const result = resolver.resolveSync(specifier, importer, 'require')
        // tsc follows links only for packages.
        const found = mode === 'typescript' && result.path ? fs.realpathSync(result.path) : result.path
        assert.equal(found ?? result.code, file ?? 'MODULE_NOT_FOUND', `${specifier} in mode ${mode}`)
      }
    }
  }
}

function assertAsNode(root, specifiers) {
  const byNode = (specifier) => {
    try {
      return createRequire(path.join(root, 'main.js')).resolve(specifier)
    } catch (error) {
      assert.equal(error.code, 'MODULE_NOT_FOUND')
    }
  }
  assertAnswers(root, Object.fromEntries(specifiers.map((specifier) => [specifier, byNode(specifier)])))
}

test('links that loop or dangle lead nowhere, and the search goes on', needs.symlinks, () => {
  const root = makeTree({
    self: link('self'),
    ping: link('pong'),
    pong: link('ping'),
    grows: link('grows/deeper'),
    here: link('.'),
    'a.js': '',
    'dangling.js': link('gone.js'),
    'dangling/index.js': '',
    'dangling/package.json': link('package.json'),
    'dangling/tsconfig.json': link('gone.json'),
    'through-file.js': link('a.js/../a.js'),
    'slash.js': link('a.js/'),
    'node_modules/dep': link('dep'),
    'node_modules/dep.js': '',
  })
  const loops = ['./self', './ping', './ping/a.js', './grows', './here/here/here/a.js']
  assertAsNode(root, [...loops, './dangling', './dangling.js', './through-file.js', './slash.js', 'dep'])
  const resolver = new Resolver()
  assert.equal(resolver.resolveSync('../a', path.join(root, 'self/main.js')).path, path.join(root, 'a.js'))
  resolver.resolveManySync(loops.map((specifier) => ({ specifier, importer: `${root}/` })))
  resolver.invalidate([root, ...loops.map((loop) => path.join(root, loop, 'a.js'))])
  resolver.refresh()
  assert.equal(resolver.resolveSync('./here/a', `${root}/`).path, path.join(root, 'a.js'))
})

test('links are followed as far as the system follows them', needs.all(needs.symlinks, linux), () => {
  const through = (links) => `./${'h/'.repeat(links)}a.js`
  assertAsNode(makeTree({ h: link('.'), 'a.js': '' }), [40, 41, 16_000].map(through))
  const chain = Array.from({ length: 45 }, (_, index) => [`node_modules/${index + 1}.js`, link(`${index}.js`)])
  assertAsNode(makeTree({ 'node_modules/0.js': '', ...Object.fromEntries(chain) }), ['39', '40', '41', '45'])
})

test('names that are not UTF-8 hide nothing beside them', linux, () => {
  const root = makeTree({ 'a.js': '', 'é.js': '' })
  const latin1 = (name) => Buffer.concat([Buffer.from(`${root}/`), Buffer.from(name, 'latin1')])
  fs.writeFileSync(latin1('ü.js'), '')
  try {
    assertAsNode(root, ['./a', './é', './ü', './\ufffd', './\ud800'])
  } finally {
    fs.rmSync(latin1('ü.js'))
  }
})

test('names that Windows treats specially give what Node gives, listed or not', () => {
  const files = ['a.js', 'aux.js', 'con/index.js', 'nul.js', 'dotted./index.js', 'LongFileName.js']
  const root = makeTree(Object.fromEntries(files.map((name) => [name, ''])))
  const devices = ['./aux', './aux.js', './con', './con/index.js', './nul', './prn', './com1']
  const otherSpellings = ['./a.js.', './a.js ', './dotted.', './dotted', './a.js::$DATA', './LONGFI~1.JS', './a*']
  assertAsNode(root, [...devices, ...otherSpellings])
})

test('a package.json or tsconfig.json that is a folder is passed over', () => {
  assertAsNode(makeTree({ 'dep/package.json/': '', 'dep/index.js': '', 'package.json/': '', 'tsconfig.json/': '' }), [
    './dep',
  ])
})

test('a package.json or tsconfig.json that is a named pipe is passed over without waiting', posix, () => {
  const root = makeTree({ 'dep/index.js': '', 'linked/index.js': '', 'linked/package.json': link('../package.json') })
  execFileSync('mkfifo', ['package.json', 'tsconfig.json', 'dep/package.json'], { cwd: root })
  assertAnswers(root, { './dep': path.join(root, 'dep/index.js'), './linked': path.join(root, 'linked/index.js') })
})

test('folders and files without permission give what Node gives', posix, () => {
  const modes = { closed: 0o000, unlisted: 0o111, unentered: 0o444, 'secret/package.json': 0o000 }
  const files = Object.keys(modes).map((name) => [`${name.split('/')[0]}/index.js`, ''])
  const root = makeTree({ ...Object.fromEntries(files), 'secret/package.json': { main: 'a.js' }, 'secret/a.js': '' })
  const { found, byNode } = inChild(
    ({ root, modes }, library) => {
      const { Resolver } = require(library)
      const fs = require('node:fs')
      const chmod = (mode) => Object.keys(modes).forEach((name) => fs.chmodSync(`${root}/${name}`, mode ?? modes[name]))
      const specifiers = ['closed', 'unlisted', 'unentered', 'secret'].flatMap((name) =>
        [...Array(60).keys(), 'index.js', ''].map((file) => `./${name}/${file}`),
      )
      const resolvers = ['node', 'bundler', 'typescript'].map((mode) => new Resolver({ mode }))
      const ask = (resolver) =>
        specifiers.map((specifier) => resolver.resolveSync(specifier, `${root}/`, 'require').path)
      const askNode = (specifier) => {
        try {
          return require('node:module').createRequire(`${root}/`).resolve(specifier)
        } catch {
          return undefined
        }
      }
      fs.chmodSync(root, 0o755)
      chmod()
      // Permissions do not hold for root.
      const user = process.geteuid()
      if (user === 0) process.seteuid(65534)
      const result = { found: resolvers.map(ask), byNode: specifiers.map(askNode) }
      process.seteuid(user)
      chmod(0o755)
      return result
    },
    { root, modes },
  )
  assert.deepEqual(
    byNode.filter(Boolean).map((file) => path.relative(root, path.dirname(file))),
    ['unlisted', 'unlisted', 'secret', 'secret'],
  )
  assert.deepEqual(found, [byNode, byNode, byNode])
})

test('running out of file descriptors is an error, and is not remembered', posix, () => {
  const root = makeTree({
    'node_modules/dep/package.json': { main: 'a.js' },
    'node_modules/dep/a.js': '',
    'node_modules/dep/index.js': '',
  })
  const work = async (importer, library) => {
    const { Resolver } = require(library)
    const fs = require('node:fs')
    const resolvers = ['node', 'bundler', 'typescript'].flatMap((mode) =>
      [Infinity, 0].map((maxAge) => new Resolver({ mode, maxAge })),
    )
    const ask = async (resolver, specifier = 'dep') => [
      resolver.resolveSync(specifier, importer, 'require'),
      await resolver.resolve(specifier, importer, 'require'),
      ...resolver.resolveManySync([{ specifier, importer, kind: 'require' }]),
    ]
    const askAll = async () => (await Promise.all(resolvers.map((resolver) => ask(resolver)))).flat()
    // Node needs descriptors to load the code for batches and to start its threads.
    await ask(new Resolver(), './warm-up')
    const held = []
    try {
      for (;;) held.push(fs.openSync('/dev/null'))
    } catch {
      resolvers[0].refresh()
      resolvers[0].clearCache()
      const during = await askAll()
      held.forEach((descriptor) => fs.closeSync(descriptor))
      return { during, after: await askAll() }
    }
  }
  const { during, after } = inChild(work, `${root}/`, { shell: 'ulimit -n 64' })
  assert.deepEqual(
    during.map((result) => result.code),
    Array(18).fill('EMFILE'),
  )
  assert.match(during[0].message, /cannot read .*package\.json/)
  assert.deepEqual(
    after.map((result) => result.path),
    Array(18).fill(path.join(root, 'node_modules/dep/a.js')),
  )
})

test('on Windows, importers become absolute paths that name a drive or a share', () => {
  const url = require('node:url')
  const windows = {
    'node:path': { ...path.win32, resolve: (file) => path.win32.resolve('C:\\work', file) },
    'node:url': { fileURLToPath: (file) => url.fileURLToPath(file, { windows: true }) },
  }
  const file = require.resolve('../../lib/arguments.js')
  const module = {}
  vm.compileFunction(fs.readFileSync(file, 'utf8'), ['module', 'require', 'process'])(
    module,
    (id) => windows[id] ?? require(id),
    { platform: 'win32' },
  )
  const cases = [
    ['D:\\a\\b.js', 'D:\\a\\b.js'],
    ['d:/a/', 'd:/a/'],
    ['\\\\server\\share\\a.js', '\\\\server\\share\\a.js'],
    ['\\\\?\\C:\\a.js', '\\\\?\\C:\\a.js'],
    ['src/a.js', 'C:\\work\\src\\a.js'],
    ['src\\', 'C:\\work\\src\\'],
    ['/a.js', 'C:\\a.js'],
    ['C:a.js', 'C:\\work\\a.js'],
  ]
  // Node takes the `windows` option from 20.13.
  if (url.fileURLToPath('file:///C:/', { windows: true }) === 'C:\\') {
    cases.push(['file:///D:/a%20b.js', 'D:\\a b.js'], [new URL('file://server/share/a.js'), '\\\\server\\share\\a.js'])
  }
  for (const [given, expected] of cases) assert.equal(module.exports.absolutePath(given, 'importer'), expected)
})
