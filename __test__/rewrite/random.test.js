// Random projects. Each module's `id` has a literal type, so the declarations that tsc writes say which module it took
// for each import. After `rewrite` or `check --fix`, Node must load those very modules.
'use strict'

const assert = require('node:assert/strict')
const fs = require('node:fs')
const path = require('node:path')
const { test } = require('node:test')
const { check, rewrite } = require('../../lib/index.js')
const { Dice, seeds } = require('../support/dice.js')
const { makeTree, writeTree } = require('../support/tree.js')
const { COMMONJS, ESM, NODENEXT, importing, installed, leaf, node, ok, read, tsc, tsconfig } = require('./support.js')

/** So few that files and folders often share a name. */
const NAMES = ['a', 'b', 'index', 'a.b', 'a.js', "it's", 'two words', 'é']
/** tsc and Node's `import` read these differently, so only the output can serve both. */
const URL_NAMES = ['a#b', '100%', 'a%20b']
const EXTENSIONS = [
  ['.ts', '.js'],
  ['.ts', '.js'],
  ['.ts', '.js'],
  ['.tsx', '.js'],
  ['.mts', '.mjs'],
  ['.cts', '.cjs'],
]
const ROOT_DIRS = ['src/one', 'src/two']
const PATHS = {
  '@/*': ['./src/*'],
  '~/*': ['./src/none/*', ...ROOT_DIRS.map((root) => `./${root}/*`)],
  '*': ['./src/one/*'],
}
const PACKAGES = {
  'node_modules/old/package.json': {},
  ...installed('old/file', 'old file'),
  ...installed('old/folder/index', 'old folder'),
}

/** Keeps a slash at the end, which tells a folder from a file of the same name. */
function way(importer, target) {
  const steps = path.posix.relative(`/${path.posix.dirname(importer)}`, `/${target}`) || '.'
  return (steps.startsWith('.') ? steps : `./${steps}`) + (target.endsWith('/') ? '/' : '')
}

function randomProject(dice, { names, isEsm }) {
  const place = (name) =>
    [
      dice.pick(ROOT_DIRS),
      ...(dice.maybe(0.6, () => dice.several(2, () => dice.pick(names).replace('.js', ''))) ?? []),
      name,
    ].join('/')
  const extensions = EXTENSIONS.filter(([source]) => isEsm || source !== '.mts')
  const leaves = new Map(Array.from({ length: 25 }, () => [place(dice.pick(names)), dice.pick(extensions)]))
  const paths = { ...PATHS }

  function specifierFrom(importer) {
    if (dice.chance(0.1)) return dice.pick(['old/file', 'old/folder', 'old/folder/index', 'old/file.js'])
    const [stem, [extension, compiled]] = dice.pick([...leaves])
    if (dice.chance(0.1)) {
      const key = `exact${Object.keys(paths).length}`
      paths[key] = [`./${stem}${extension}`]
      return key
    }
    const endings =
      compiled === '.js'
        ? [stem, stem, stem + compiled, stem.replace(/\/index$/, dice.pick(['', '/']))]
        : [stem + compiled]
    const target = dice.pick(endings)
    const inRoot = (file) => file.slice(ROOT_DIRS[0].length + 1)
    const inner = inRoot(target) && [
      `~/${inRoot(target)}`,
      way(inRoot(importer), inRoot(target)),
      target.startsWith('src/one') && inRoot(target),
    ]
    return dice.pick([way(importer, target), `@/${target.slice('src/'.length)}`, ...(inner || [])].filter(Boolean))
  }

  const importers = Array.from({ length: 8 }, (_, index) => place(`importer${index}`))
  const sources = importers.map((importer) => {
    const specifiers = dice.several(6, () => specifierFrom(importer))
    const again = specifiers.map(
      (specifier, index) => `export { id as again${index} } from ${JSON.stringify(specifier)}\n`,
    )
    return [`${importer}.ts`, importing(...specifiers) + again.join('')]
  })
  const outDir = dice.pick(['dist', 'build/deep/er'])
  const options = {
    paths,
    outDir,
    rootDir: dice.pick(['src', '.']),
    rootDirs: ROOT_DIRS,
    jsx: 'react',
    declaration: true,
  }
  const root = makeTree({
    ...PACKAGES,
    ...Object.fromEntries([...leaves].map(([stem, [extension]]) => [stem + extension, leaf(stem + extension)])),
    ...Object.fromEntries(sources),
    'package.json': { type: isEsm ? 'module' : 'commonjs' },
    'tsconfig.json': tsconfig({ ...(isEsm ? ESM : COMMONJS), ...options }),
  })
  ok(tsc(root))
  const outputs = importers.map((importer) => path.posix.join(outDir, path.posix.relative(options.rootDir, importer)))
  const resolvedByTsc = outputs.map((output) =>
    JSON.parse(/seen: readonly (.*);/.exec(read(root, `${output}.d.ts`))[1]),
  )
  return { root, options, outputs, resolvedByTsc }
}

function loadedByNode({ root, outputs }) {
  const load = `(file) => import(url.pathToFileURL(file + '.js')).then(({ seen }) => seen)`
  const script = `Promise.all(${JSON.stringify(outputs)}.map(${load})).then(JSON.stringify).then(console.log)`
  return JSON.parse(ok(node(root, '-e', script)))
}

/** Compiles a user of the declarations, which has no aliases and follows Node's rules. */
function assertTypesAgree({ root, outputs, resolvedByTsc }) {
  const lines = outputs.flatMap((output, file) => [
    `import * as file${file} from ${JSON.stringify(`../${output}.js`)}`,
    ...resolvedByTsc[file].map((id, index) => `file${file}.again${index} satisfies ${JSON.stringify(id)}`),
  ])
  const compilerOptions = { ...NODENEXT, noEmit: true, types: [], lib: ['es5'] }
  writeTree(root, { 'user/main.mts': lines.join('\n'), 'user/tsconfig.json': { compilerOptions } })
  ok(tsc(root, '-p', 'user'))
}

for (const seed of seeds(6)) {
  test(`after rewrite, Node loads what tsc resolved: seed ${seed}`, async () => {
    const project = randomProject(new Dice(seed), { names: [...NAMES, ...URL_NAMES], isEsm: seed % 2 === 0 })
    const { problems, rewritten } = await rewrite({ project: project.root })
    assert.deepEqual([problems, rewritten.length > 0], [[], true])
    assert.deepEqual((await rewrite({ project: project.root })).rewritten, [])
    assert.deepEqual(loadedByNode(project), project.resolvedByTsc)
    assertTypesAgree(project)
  })

  test(`after check --fix, Node loads what tsc resolved: seed ${seed}`, async () => {
    const project = randomProject(new Dice(seed), { names: NAMES, isEsm: seed % 3 !== 2 })
    const { root, options } = project
    fs.rmSync(path.join(root, options.outDir), { recursive: true })
    if (seed % 3 === 0) writeTree(root, { 'tsconfig.json': tsconfig({ ...NODENEXT, ...options }) })
    const { problems, fixed } = await check(root, { fix: true, runtime: 'node', nodeVersion: process.versions.node })
    assert.deepEqual([problems, fixed.length > 0], [[], true])
    ok(tsc(root))
    assert.deepEqual(loadedByNode(project), project.resolvedByTsc)
  })
}
