// Input beyond the limits is refused, and large input below them works. A run that grew out of step would not end.
'use strict'

const assert = require('node:assert/strict')
const fs = require('node:fs')
const path = require('node:path')
const { test } = require('node:test')
const { Resolver } = require('../../lib/index.js')
const { makeTree, writeTree } = require('../support/tree.js')
const { warmUp } = require('../support/warm.js')

const MODES = ['node', 'bundler', 'typescript']
const WITH_TSCONFIG = ['bundler', 'typescript']
const BUNDLER_RULES = { module: 'esnext', moduleResolution: 'bundler' }

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index))
const record = (count, make) => Object.fromEntries(times(count, make))
const nested = (levels, inner) => '{"default":'.repeat(levels) + inner + '}'.repeat(levels)

/** Each request is a specifier, the relative path or error code expected, and maybe an importer. */
function assertAnswers(modes, root, requests) {
  for (const mode of modes) {
    const asked = requests.map(([specifier, , importer = 'main.ts']) => ({
      specifier,
      importer: path.join(root, importer),
      kind: 'require',
    }))
    new Resolver({ mode }).resolveManySync(asked).forEach((result, index) => {
      const found = result.code ?? result.path.slice(root.length + 1).replaceAll('\\', '/')
      assert.equal(found, requests[index][1], `${requests[index][0].slice(0, 100)} in mode ${mode}`)
    })
  }
}

function messageOf(root, specifier) {
  return new Resolver().resolveSync(specifier, path.join(root, 'main.ts')).message
}

test('a manifest or config may have 64 MiB and no more', () => {
  const root = makeTree({
    'dep/a.js': '',
    'dep/package.json': '{"main":"a.js"}'.padEnd(64 << 20),
    'src/tsconfig.json': '{}',
  })
  assertAnswers(['node'], root, [['./dep', 'dep/a.js']])
  fs.appendFileSync(path.join(root, 'dep/package.json'), ' ')
  fs.truncateSync(path.join(root, 'src/tsconfig.json'), (64 << 20) + 1)
  assertAnswers(MODES, root, [
    ['./dep', 'ERR_FILE_TOO_LARGE'],
    ['./dep/a.js', 'dep/a.js'],
  ])
  assertAnswers(WITH_TSCONFIG, root, [['../dep/a.js', 'ERR_FILE_TOO_LARGE', 'src/main.ts']])
  assert.match(messageOf(root, './dep'), /dep.package\.json is larger than the limit of 64 MiB/)
})

test('JSON may nest 128 levels and no more', () => {
  const root = makeTree({})
  for (const levels of [128, 129, 1_000_000]) {
    writeTree(root, {
      [`node_modules/${levels}/package.json`]: `{"exports":${nested(levels - 1, '"./a.js"')}}`,
      [`node_modules/${levels}/a.js`]: '',
      [`${levels}/tsconfig.json`]: nested(levels, '1'),
    })
  }
  assertAnswers(MODES, root, [
    ['128', 'node_modules/128/a.js'],
    ['129', 'ERR_NESTING_TOO_DEEP'],
    ['1000000', 'ERR_NESTING_TOO_DEEP'],
  ])
  assertAnswers(WITH_TSCONFIG, root, [
    ['128', 'node_modules/128/a.js', '128/main.ts'],
    ['128', 'ERR_NESTING_TOO_DEEP', '129/main.ts'],
    ['128', 'ERR_NESTING_TOO_DEEP', '1000000/main.ts'],
  ])
  assert.match(messageOf(root, '129'), /129.package\.json nests deeper than the limit of 128 levels/)
})

test('a config may extend 128 others in a row, each in many ways, and no more', () => {
  const root = makeTree({
    ...record(129, (index) => [`${index + 1}.json`, { extends: [`./${index}.json`, `./${index}`] }]),
    '0.json': { compilerOptions: { paths: { x: ['./a.ts'] } } },
    'a.ts': '',
    'fits/tsconfig.json': { extends: '../127.json' },
    'over/tsconfig.json': { extends: '../128.json' },
  })
  assertAnswers(WITH_TSCONFIG, root, [
    ['x', 'a.ts', 'fits/main.ts'],
    ['x', 'ERR_NESTING_TOO_DEEP', 'over/main.ts'],
  ])
})

test('a path may have 32 KiB and no more, and a URL any length', async () => {
  const root = makeTree({ 'a.js': '' })
  const longest = `${'./'.repeat((16 << 10) - 2)}a.js`
  assertAnswers(MODES, root, [
    [longest, 'a.js'],
    ['a/'.repeat(16 << 10), 'MODULE_NOT_FOUND'],
    [`./${'x/../'.repeat(6000)}a.js`, 'a.js'],
    [`.${longest}`, 'ERR_SPECIFIER_TOO_LONG'],
    ['a'.repeat(1 << 20), 'ERR_SPECIFIER_TOO_LONG'],
    ['./a.js', 'ERR_SPECIFIER_TOO_LONG', 'a/'.repeat(3000)],
  ])
  assert.match(messageOf(root, 'a'.repeat(1 << 20)), /^.{0,500}the limit of 32 KiB$/)
  const url = `data:text/javascript,${'1'.repeat(1 << 20)}`
  for (const mode of MODES) {
    // Enough requests to reach the other threads, whose stacks are smaller.
    const request = { specifier: 'missing', importer: path.join(root, 'a/'.repeat(2030)), kind: 'require' }
    const results = await new Resolver({ mode, maxAge: 0 }).resolveMany(Array(5000).fill(request))
    assert.ok(results.every((result) => result.code === 'MODULE_NOT_FOUND'))
  }
  assert.equal(new Resolver({ mode: 'node' }).resolveSync(url, `${root}/`, 'import').url, url)
  const warm = warmUp(new Resolver({ mode: 'node' }), root)
  const codeFrom = (name) => warm.resolveSync('./a.js', path.join(root, `${name}.js`), 'require').code
  assert.deepEqual([codeFrom('b'), codeFrom('b'.repeat(40_000))], [undefined, 'ERR_SPECIFIER_TOO_LONG'])
})

test('exports with 50,000 keys', () => {
  const entry = (index) => (index % 2 ? [`./${index}`, './1.js'] : [`./${index}/*`, './*.js'])
  const root = makeTree({
    'node_modules/dep/package.json': { exports: record(50_000, entry) },
    'node_modules/dep/0.js': '',
    'node_modules/dep/1.js': '',
  })
  assertAnswers(
    MODES,
    root,
    times(50_000, (index) => [`dep/${index}${index % 2 ? '' : '/0'}`, `node_modules/dep/${index % 2}.js`]),
  )
})

test('5,000 paths', () => {
  const paths = record(5000, (index) => [`@${index}/*`, [`./${index % 2}/*`]])
  const root = makeTree({
    'tsconfig.json': { compilerOptions: { ...BUNDLER_RULES, paths } },
    '0/a.ts': '',
    '1/a.ts': '',
  })
  assertAnswers(
    WITH_TSCONFIG,
    root,
    times(5000, (index) => [`@${index}/a`, `${index % 2}/a.ts`]),
  )
})

test('1,000 referenced projects, each of which refers to the next', () => {
  const config = (index) => ({
    include: [`src/${index}`],
    compilerOptions: { paths: { x: [`./${index % 7}.ts`] } },
    references: index < 999 ? [{ path: `./${index + 1}.json` }] : [],
  })
  const root = makeTree({
    'tsconfig.json': { files: [], references: times(1000, (index) => ({ path: `./${index}.json` })) },
    ...record(1000, (index) => [`${index}.json`, config(index)]),
    ...record(7, (index) => [`${index}.ts`, '']),
  })
  assertAnswers(
    WITH_TSCONFIG,
    root,
    times(1000, (index) => ['x', `${index % 7}.ts`, `src/${index}/main.ts`]),
  )
})

test('a folder of 100,000 files, and a change to each tenth', () => {
  const root = makeTree({})
  // Before it makes a file whose name would fit DOS, Wine searches the whole folder for a short name like it.
  const name = (index) => `long-name-${index}`
  const at = (index) => path.join(root, `${name(index)}.js`)
  // Hard links are much cheaper to make than files, but a file can have only so many.
  times(100_000, (index) => (index % 1000 ? fs.linkSync(at(index - 1), at(index)) : fs.writeFileSync(at(index), '')))
  const resolver = new Resolver({ mode: 'node' })
  const requests = times(100_000, (index) => ({ specifier: `./${name(index)}.js`, importer: at('main') }))
  assert.ok(resolver.resolveManySync(requests).every((result, index) => result.path === at(index)))
  assertAnswers(MODES, root, [
    [`./${name(99_999)}`, `${name(99_999)}.js`],
    [`./${name(100_000)}`, 'MODULE_NOT_FOUND'],
  ])

  const removed = times(10_000, (index) => at(index * 10))
  removed.forEach((file) => fs.unlinkSync(file))
  resolver.invalidate(removed)
  assert.ok(
    resolver.resolveManySync(requests).every((result, index) => result.path === (index % 10 ? at(index) : undefined)),
  )
})

test('200 levels of folders', () => {
  const deep = 'd/'.repeat(200)
  const root = makeTree({
    [`${deep}a.js`]: '',
    'node_modules/dep/index.js': '',
    'tsconfig.json': { include: ['**/*'] },
  })
  assertAnswers(MODES, root, [
    [`./${deep}a`, `${deep}a.js`],
    ['dep', 'node_modules/dep/index.js', `${deep}main.ts`],
  ])
})

test('a batch of a million requests', async () => {
  const root = makeTree(record(10, (index) => [`${index}.js`, '']))
  const importers = times(1000, (index) => path.join(root, `${index}/main.js`))
  const [specifiers, files] = [
    times(11, (index) => `../${index}`),
    times(10, (index) => path.join(root, `${index}.js`)),
  ]
  const requests = times(1_000_000, (index) => ({
    specifier: specifiers[index % 11],
    importer: importers[Math.floor(index / 1000)],
  }))
  for (const method of ['resolveManySync', 'resolveMany']) {
    const results = await new Resolver()[method](requests)
    assert.equal(results.length, requests.length)
    assert.ok(results.every((result, index) => result.path === files[index % 11]))
  }
})

test('globs that would make a backtracking matcher explode', () => {
  const [letters, folders] = [`${'*a'.repeat(40)}*b.ts`, `${'**/a/'.repeat(40)}b.ts`]
  const root = makeTree({
    'tsconfig.json': { files: [], references: [{ path: './globs.json' }] },
    'globs.json': { include: [letters, folders], compilerOptions: { paths: { x: ['./x.ts'] } } },
    'x.ts': '',
  })
  const importers = (end) => ['a'.repeat(200) + end, 'a/'.repeat(200) + end]
  assertAnswers(WITH_TSCONFIG, root, [
    ...importers('b.ts').map((importer) => ['x', 'x.ts', importer]),
    ...importers('c.ts').map((importer) => ['x', 'MODULE_NOT_FOUND', importer]),
  ])
})

test('imports that name one another in many ways come to an end', () => {
  const imports = record(30, (index) => [`#${index}`, times(200, () => `#${(index + 1) % 30}`)])
  const root = makeTree({ 'package.json': { imports } })
  for (const mode of MODES) assert.equal(new Resolver({ mode }).resolveSync('#0', `${root}/`, 'import').type, 'error')
})

test('no target of exports or imports leaves its package', () => {
  const targets = [
    '../a.js',
    './../a.js',
    './%2e%2e/a.js',
    './.\t./a.js',
    './..\\a.js',
    './.. ',
    './.?',
    './..?',
    './',
    './/',
    './.*/a.js',
    './*./a.js',
    './*',
  ]
  const rests = ['a', '.', '../a.js', '..\\a.js', '%2e%2e/a.js', '.\t./a.js', '.?', '..#', '?']
  const outside = ['a.js', 'a.ts', 'index.js', 'dep.ts', 'dep.d.ts', 'dep.js.js', 'dep.js.ts']
  const root = makeTree(Object.fromEntries(outside.map((name) => [`node_modules/${name}`, ''])))
  const folder = path.join(root, 'node_modules/dep.js')
  targets.push(path.join(root, 'node_modules/a.js'), `file://${root}/node_modules/a.js`)
  const map = (prefix) => record(targets.length, (index) => [`${prefix}${index}/*`, targets[index]])
  writeTree(folder, { 'package.json': { exports: map('./'), imports: map('#') } })
  const specifiers = targets.flatMap((_, index) =>
    rests.flatMap((rest) => [`dep.js/${index}/${rest}`, `#${index}/${rest}`]),
  )
  for (const mode of MODES) {
    for (const kind of ['import', 'require']) {
      const resolver = new Resolver({ mode })
      // With or without "imports", tsc goes on to take `#0/../a.js` for a path in node_modules.
      const isOwnPath = (specifier) => mode === 'typescript' && /^#\d+\/\.\.[/\\]/.test(specifier)
      const escapes = specifiers.filter(
        (specifier) => !isOwnPath(specifier) && resolver.resolveSync(specifier, `${folder}/`, kind).type !== 'error',
      )
      assert.deepEqual(escapes, [], `${mode}, ${kind}`)
    }
  }
})
