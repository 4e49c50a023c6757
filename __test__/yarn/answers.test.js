// Answers in real Yarn installs, against Yarn's own.
'use strict'

const assert = require('node:assert/strict')
const { execFileSync } = require('node:child_process')
const path = require('node:path')
const { before, describe, test } = require('node:test')
const { Resolver } = require('../../lib/index.js')
const { Dice, seeds } = require('../support/dice.js')
const { nodeWithPnp } = require('../support/yarn.js')
const { installProject } = require('./project.js')

const PACKAGES = [
  'plain', 'plain/lib/other.js', 'plain/nothing', 'deep', 'twice', 'alias', 'plugin', 'absent', 'native', 'portal',
  'library', 'app', 'above', 'tool', 'linked/index.js', '@scope/mapped', '@scope/mapped/sub/a',
  '@scope/mapped/hidden.js',
]
const LOOSE = ['plain/lib/other', 'plain/lib/folder', 'plain/data', 'linked', './other', './sub/a']

function everyAnswerOfYarn(project, authority, kind, specifiers) {
  const importers = ['src/index.js', 'packages/app/index.js', 'packages/library/index.js', 'tools/run.js']
  const job = { authority, kind, specifiers, importers: importers.map((file) => path.join(project, file)) }
  const args = ['--experimental-import-meta-resolve', path.join(__dirname, 'oracle.js'), JSON.stringify(job)]
  const rows = JSON.parse(nodeWithPnp(project, args, { maxBuffer: 1 << 26 }))
  for (const place of ['.zip', '__virtual__', 'unplugged', 'portal']) {
    assert.ok(rows.some(({ importer, file }) => importer.includes(place) && file), `nothing was resolved from ${place}`)
  }
  return rows
}

/** What a resolver must answer that was not told of the project. */
function askYarn(...question) {
  const rows = everyAnswerOfYarn(...question)
  // As docs/yarn.md says: a node_modules above a portal is searched, and only Yarn's own packages get `pnpapi`.
  const isForeign = (importer) => !/\.zip|\.yarn|[\\/]project[\\/](src|packages)/.test(importer)
  return rows.filter(({ specifier, importer }) => !(['above', 'pnpapi'].includes(specifier) && isForeign(importer)))
}

function assertAgrees(rows, options, kind) {
  const differences = (results) =>
    rows.map((row, at) => ({ ...row, ours: results[at].path ?? null })).filter((row) => row.ours !== row.file)
  for (const maxAge of [Infinity, 0]) {
    const resolver = new Resolver({ ...options, maxAge })
    assert.deepEqual(differences(rows.map((row) => resolver.resolveSync(row.specifier, row.importer, kind))), [])
  }
  // Backwards, so that packages are asked about before the project that has them.
  const requests = rows.map(({ specifier, importer }) => ({ specifier, importer, kind })).reverse()
  assert.deepEqual(differences(new Resolver(options).resolveManySync(requests).reverse()), [])
}

/** The same rows in a seeded order. */
function shuffled(rows, seed) {
  const dice = new Dice(seed)
  return rows.map((row) => [dice.next(), row]).sort(([a], [b]) => a - b).map(([, row]) => row)
}

function madeIn(folder, options) {
  const before = process.cwd()
  process.chdir(folder)
  try {
    return new Resolver(options)
  } finally {
    process.chdir(before)
  }
}

const LAYOUTS = {
  'the global cache': {},
  'a compressed local cache, .pnp.data.json and the fallback pool': {
    enableGlobalCache: false, compressionLevel: 9, pnpEnableInlining: false, pnpMode: 'loose', pnpFallbackMode: 'all',
  },
  'no fallback': { pnpFallbackMode: 'none' },
}

for (const [layout, settings] of Object.entries(LAYOUTS)) {
  describe(`with ${layout}`, () => {
    let project
    before(() => {
      project = installProject({ pnpEnableEsmLoader: true, ...settings })
    })

    test('require agrees with pnpapi', () => {
      const specifiers = [...PACKAGES, ...LOOSE, 'pnpapi', '#deep', '#own', 'library/shortcut/a.js']
      assertAgrees(askYarn(project, 'pnpapi', 'require', specifiers), { mode: 'node' }, 'require')
    })

    test('a resolver that was made for the project agrees with pnpapi in any order of requests', () => {
      // For a file that its manifest does not list, Yarn's runtime leaves the search of node_modules to Node.
      const isUnlisted = (importer) => /[\\/](tools|linked|above)[\\/]/.test(importer)
      const rows = everyAnswerOfYarn(project, 'pnpapi', 'require', PACKAGES)
        .filter(({ specifier, importer }) => specifier !== 'above' || !isUnlisted(importer))
      const ways = [
        () => madeIn(project, { mode: 'node' }),
        () => madeIn(path.join(project, 'packages/app'), {}),
        () => new Resolver({ projectRoot: project }),
      ]
      for (const seed of seeds(12)) {
        const resolver = ways[seed % ways.length]()
        for (const { specifier, importer, file } of shuffled(rows, seed)) {
          const ours = resolver.resolveSync(specifier, importer, 'require').path ?? null
          assert.equal(ours, file, `'${specifier}' from ${importer}, with seed ${seed}`)
        }
      }
    })

    test('import agrees with Yarn\'s loader', () => {
      assertAgrees(askYarn(project, 'loader', 'import', [...PACKAGES, '#deep', 'pnpapi']), { mode: 'node' }, 'import')
    })

    test('bundler mode agrees with pnpapi', () => {
      const rows = askYarn(project, 'pnpapi', 'import', [...PACKAGES, ...LOOSE])
      assertAgrees(rows, {}, 'import')
      assertAgrees(rows, { modules: ['elsewhere', 'node_modules'] }, 'import')
    })

    test('a tsconfig extends a package that extends another', () => {
      const { compilerOptions, warnings } = new Resolver().tsconfigOf(path.join(project, 'src/index.ts'))
      assert.deepEqual([warnings, compilerOptions.strict, compilerOptions.module], [[], true, 'nodenext'])
    })
  })
}

describe('with TypeScript installed', () => {
  let project, importer
  before(() => {
    project = installProject({}, { typescript: '5.9.3' })
    importer = path.join(project, 'src/index.ts')
  })

  for (const kind of ['import', 'require']) {
    test(`${kind} agrees with the compiler as Yarn patches it`, () => {
      // The patched compiler finds nothing from folders that Yarn ignores, where Node uses node_modules.
      const rows = askYarn(
        project, 'typescript', kind, [...PACKAGES, ...LOOSE],
      ).filter((row) => !row.importer.includes('tools'))
      assert.ok(rows.some(({ file }) => file?.includes(path.join('@types', 'plain'))))
      assertAgrees(rows, { mode: 'typescript', tsconfig: path.join(project, 'tsconfig.json') }, kind)
    })
  }

  test('its version is the one in force', () => {
    const { steps } = new Resolver({ mode: 'typescript' }).explain('plain', importer)
    assert.ok(steps.some(({ message }) => message.includes('TypeScript 5.9.3')))
  })

  test('a refusal says who has not declared what', () => {
    for (const mode of ['node', 'bundler', 'typescript']) {
      const resolver = new Resolver({ mode })
      const refusal = resolver.resolveSync('deep/index.js', importer, 'require')
      assert.equal(refusal.code, 'MODULE_NOT_FOUND')
      assert.match(refusal.message, /"project" does not declare "deep" as a dependency.*\.pnp\.cjs/)
      const plugin = resolver.resolveSync('plugin', importer).path
      assert.match(resolver.resolveSync('absent', plugin).message, /peer dependency of "plugin" that nothing provides/)
    }
  })

  test('a refusal leaves room for the fallback option', () => {
    const resolver = new Resolver({ fallback: { deep: 'alias' } })
    assert.match(resolver.resolveSync('deep', importer).path, /\.zip/)
  })

  test('the working directory tells the project of a file in the global cache', () => {
    const resolver = new Resolver()
    const plain = resolver.resolveSync('plain', importer).path
    const script = `console.log(require(process.argv[1]).resolveSync('deep', process.argv[2]).path)`
    const printed = execFileSync(process.execPath, ['-e', script, require.resolve('../../lib/index.js'), plain], {
      cwd: path.join(project, 'src'), encoding: 'utf8',
    })
    assert.equal(printed.trim(), resolver.resolveSync('deep', plain).path)
  })

  test('a file in the global cache is refused only until its project is known', () => {
    const plain = new Resolver().resolveSync('plain', importer).path
    const resolver = new Resolver()
    assert.match(resolver.resolveSync('deep', plain).message, /no project that uses it is known/)
    resolver.resolveSync('plain', importer)
    assert.equal(resolver.resolveSync('deep', plain).type, 'file')
  })
})
