// Seeded random projects that mix the features of package.json and tsconfig.json, mistakes included.
'use strict'

const path = require('node:path')
const { Dice } = require('./dice.js')
const { link, makeTree } = require('./tree.js')

const words = (text) => text.trim().split(/\s+/)

const STEMS = words('index main a a/index lib/index lib/a dist/index dist/a types/index types/a v5/index v5/a')
const ODD_FILES = ['a b.js', ...words('é.js a#b.js a%20b.js a.b.js a.b.ts a.ios.ts a.css a.d.css.ts a.js.ts bare')]
/** How likely each stem is to exist with each extension. */
const ODDS = {
  '.js': 0.65, '.d.ts': 0.35, '.mjs': 0.3, '.cjs': 0.3, '.json': 0.15, '.ts': 0.12, '.d.mts': 0.15, '.d.cts': 0.15,
  '.tsx': 0.05, '.jsx': 0.05, '.mts': 0.05, '.cts': 0.05, '.node': 0.02, '.d.json.ts': 0.02, '.ios.js': 0.03,
}
const CONDITIONS = words(`import import require require types types default default node browser module-sync
  node-addons custom types@>=5.2 types@<5`)
const ODD_TARGETS = ['', 1, true, ...words(`../a.js a.js /a.js ./node_modules/a.js ./NODE_MODULES/a.js ./lib/../a.js
  ./%2e%2e/a.js ./lib/ ./lib//a.js ./a%20b.js ./a.js?q ./a.js#h ././a.js ./lib\\a.js ./ . node:fs #a`)]
const PACKAGES = words('one two three @scope/four five.js events')
const SUBPATHS = ['', '', '', '', ...words(`/a /a /a.js /a.js /index.js /lib /lib/a /lib/a.js /x/a /x/a.js /x/index
  /dist/a.mjs /package.json /a.json /a.d.ts /a.ts`)]
const ODD_SUBPATHS = words(`/ /. /.. /lib/ /./a.js /lib/../a.js /lib//a.js //a.js /a.js?q /a.js#h /a%20b.js /a%2fb.js
  /x/../a /x/ /A.js /* /a.js/ /lib\\a.js /node_modules/a /é.js /a.css /../two`)
const ODD_SPECIFIERS = words(`. .. ./ ../ ./. ./.. ../. # #/a #a/ #x/ @scope @scope/ fs node:fs fs/promises fs/
  node:test test node:nope missing .hidden ..a data:text/javascript, https://example.com/a.js ./a.js/ ./a.js/.
  ./a.js?q ./a.js#h ./a%20b.js ./a%2fb.js ./a\\b.js .\\a.js ./a.b ./a.css .//a.js ./gone/../a.js ./lib/. ./lib/..
  ./a.d.ts ./a.d ./a.tsx ./a.mts @types/one one:a`)
const RESOLUTIONS = [
  ['node16', 'node16'], ['nodenext', 'nodenext'], ['nodenext', 'nodenext'], ['esnext', 'bundler'],
  ['esnext', 'bundler'], ['preserve', 'bundler'], ['commonjs', 'bundler'], ['commonjs', 'node10'], ['amd', 'classic'],
  ['preserve'], ['nodenext'], ['node18'], ['node20'], ['commonjs'], ['es2020'], [],
]

function fileTarget(dice, star) {
  const stem = dice.pick(star ? words('* lib/* dist/* types/* */index */*') : STEMS)
  return `./${stem}${dice.pick(['', ...words('.js .js .js .js .js .mjs .cjs .d.ts .d.mts .ts .json .jsx')])}`
}

function target(dice, { star, bare }, depth = 0) {
  const deeper = () => target(dice, { star, bare }, depth + 1)
  if (depth < 2 && dice.chance(0.5)) return Object.fromEntries(dice.several(4, () => [dice.pick(CONDITIONS), deeper()]))
  if (depth < 2 && dice.chance(0.12)) return dice.chance(0.1) ? [] : dice.several(3, deeper)
  if (dice.chance(0.05)) return null
  // tsc overflows its stack on an `imports` target that names itself.
  if (dice.chance(0.06)) return dice.pick(ODD_TARGETS.filter((odd) => !bare || odd !== '#a'))
  if (bare && dice.chance(0.2)) return dice.pick([...PACKAGES, 'fs']) + (star ? '/*' : '')
  return fileTarget(dice, star)
}

function subpathMap(dice, keys, bare) {
  const present = keys.filter((key, index) => dice.chance(index ? 0.4 : 0.9))
  return Object.fromEntries(present.map((key) => [key, target(dice, { star: key.includes('*'), bare })]))
}

function exportsField(dice) {
  if (dice.chance(0.2)) return target(dice, {})
  const map = subpathMap(dice, words('. ./a ./* ./*.js ./x/* ./x/*.js ./lib/* ./lib/ ./package.json'))
  return dice.chance(0.02) ? { ...map, import: './index.js' } : map
}

function typesVersions(dice) {
  const ranges = ['*', '>=5.0', '<5.0', '^6 || ^7', '5.x', '>=5.1 <7', '~5.9', '4 - 6', 'soon']
  const maps = [
    { '*': ['v5/*'] }, { '*': ['gone/*', 'types/*'] }, { a: ['types/a.d.ts'] }, { 'index.d.ts': ['v5/index.d.ts'] },
    { 'lib/*': ['./types/*.d.ts'], '*': ['*'] }, { '*': ['v5'] },
  ]
  return Object.fromEntries(dice.several(2, () => [dice.pick(ranges), dice.pick(maps)]))
}

/** The text of a random package.json. One without a name is of the kind found in `dist/esm`. */
function randomManifest(dice, name) {
  const entries = words('index.js main.js main lib lib/ lib/index.js dist/a.cjs dist/a.mjs a a.json gone.js .')
  const entry = () => dice.pick(['./', '', '']) + dice.pick(entries)
  const types = () => dice.pick(words('index.d.ts ./types/index.d.ts types types/ types/a main.ts main.js gone.d.ts'))
  const browserMap = { './a.js': './lib/a.js', './main.js': false, fs: false, two: './index.js' }
  const json = JSON.stringify({
    name,
    version: name && '1.0.0',
    type: dice.pick(['module', 'commonjs', undefined, undefined]),
    main: dice.maybe(0.6, () => (dice.chance(0.04) ? dice.pick([false, '', 7]) : entry())),
    module: dice.maybe(0.2, entry),
    browser: dice.maybe(0.2, () => (dice.chance(0.5) ? entry() : browserMap)),
    types: dice.maybe(0.35, types),
    typings: dice.maybe(0.1, types),
    typesVersions: dice.maybe(0.2, () => typesVersions(dice)),
    exports: dice.maybe(name ? 0.6 : 0.15, () => exportsField(dice)),
    imports: dice.maybe(name ? 0.7 : 0.1, () => subpathMap(dice, words('#a #x/* #x/*.js #* #/* #dep'), true)),
  })
  return dice.chance(0.03) ? `\uFEFF${json}` : json
}

function addFolder(dice, files, folder, odds) {
  for (const stem of STEMS) {
    for (const [extension, probability] of Object.entries(odds)) {
      if (dice.chance(probability)) files[folder + stem + extension] = extension === '.json' ? '{}' : ''
    }
  }
  for (const name of ODD_FILES) if (dice.chance(0.4)) files[folder + name] = ''
  if (dice.chance(0.25)) files[`${folder}lib/package.json`] = randomManifest(dice)
}

function addPackage(dice, files, folder, name, odds = ODDS) {
  addFolder(dice, files, folder, odds)
  if (dice.chance(0.93)) files[`${folder}package.json`] = randomManifest(dice, name)
}

function paths(dice, root) {
  const targets = words('src/* src/lib/* gen/* src/*.js src/*.ts src/*.d.ts src/*/ *')
  return {
    '@/*': dice.several(2, () => root + dice.pick(targets)),
    '@/lib/*': dice.maybe(0.3, () => [`${root}gen/*`]),
    '@/*.js': dice.maybe(0.15, () => [`${root}src/dist/*`]),
    '~': [root + dice.pick(words('src src/index.ts src/main src/lib/ src/a.json'))],
    '#a': dice.maybe(0.1, () => [`${root}gen/a`]),
    one: dice.maybe(0.15, () => [`${root}node_modules/two`]),
    'three/*': dice.maybe(0.15, () => [`${root}node_modules/one/*`]),
    '*': dice.maybe(0.15, () => [`${root}src/types/*`]),
  }
}

function outputOptions(dice, root) {
  return {
    rootDir: dice.maybe(0.8, () => `${root}src`),
    composite: dice.maybe(0.15, () => true),
    outDir: `${root}dist`,
    declarationDir: dice.maybe(0.3, () => `${root}types`),
  }
}

function addTsconfig(dice, files) {
  const [module, moduleResolution] = dice.pick(RESOLUTIONS)
  const inherited = dice.chance(0.4)
  const root = inherited ? dice.pick(['../', '${configDir}/']) : './'
  const options = {
    target: dice.maybe(0.2, () => dice.pick(['es5', 'es2015', 'esnext'])),
    baseUrl: dice.maybe(0.25, () => root + dice.pick(['', 'src'])),
    paths: dice.maybe(0.7, () => paths(dice, root)),
    rootDirs: dice.maybe(0.2, () => [`${root}src`, root + dice.pick(['gen', 'gen', 'src/lib', ''])]),
    typeRoots: dice.maybe(0.1, () => [root + dice.pick(['src/types', 'node_modules/@types', 'packages'])]),
    ...dice.maybe(0.35, () => outputOptions(dice, root)),
    moduleSuffixes: dice.maybe(0.1, () => dice.pick([['.ios', ''], ['.ios', ''], ['.ios']])),
    customConditions: dice.maybe(0.25, () => ['custom']),
    allowJs: dice.maybe(0.3, () => dice.chance(0.9)),
    checkJs: dice.maybe(0.1, () => true),
    resolveJsonModule: dice.maybe(0.4, () => dice.chance(0.8)),
    resolvePackageJsonExports: dice.maybe(0.08, () => false),
    resolvePackageJsonImports: dice.maybe(0.08, () => false),
    preserveSymlinks: dice.maybe(0.1, () => true),
  }
  if (inherited) files['config/base.json'] = JSON.stringify({ compilerOptions: options })
  const compilerOptions = { module, moduleResolution, ...(inherited ? {} : options) }
  const config = { extends: inherited ? './config/base' : undefined, compilerOptions, include: ['src'] }
  files['tsconfig.json'] = `// generated\n${JSON.stringify(config, null, 1).replace(/\n}$/, ',\n}')}`
}

function randomSpecifier(dice) {
  const extensions = ['', '', '', ...words('.js .js .js .mjs .cjs .ts .json .jsx')]
  const file = () => dice.pick(STEMS).replace(/\/index$/, dice.pick(['', '/index'])) + dice.pick(extensions)
  const roll = dice.next()
  if (roll < 0.45) return dice.pick([...PACKAGES, 'app']) + dice.pick(dice.chance(0.12) ? ODD_SUBPATHS : SUBPATHS)
  if (roll < 0.65) return dice.pick(['./', './', './', '../']) + file()
  if (roll < 0.77) return dice.pick(words('#a #a #dep #x/a #x/a.js #index #lib/a #/a'))
  if (roll < 0.87) return dice.pick([`@/${file()}`, `@/${file()}`, '~', file()])
  return dice.chance(0.3) ? `./${dice.pick(ODD_FILES)}` : dice.pick(ODD_SPECIFIERS)
}

/** One project as `{ files, requests }`: `files` suits `writeTree`, and importers are relative to its root. */
function randomTree(seed, requestCount = 200) {
  const dice = new Dice(seed)
  const files = { 'package.json': randomManifest(dice, 'app') }
  addFolder(dice, files, '', { '.js': 0.6, '.mjs': 0.2, '.d.ts': 0.2 })
  addFolder(dice, files, 'src/', { ...ODDS, '.ts': 0.55, '.tsx': 0.2, '.js': 0.45, '.d.ts': 0.1 })
  addFolder(dice, files, 'gen/', { '.ts': 0.5 })
  addTsconfig(dice, files)
  const importers = words('src/from.ts src/from.ts src/from.mts src/from.cts src/lib/from.ts from.js')
  for (const name of PACKAGES) {
    const linked = dice.chance(0.25)
    const folder = `${linked ? dice.pick(['packages', 'node_modules/.store/node_modules']) : 'node_modules'}/${name}`
    addPackage(dice, files, `${folder}/`, name)
    if (linked) files[`node_modules/${name}`] = link('../'.repeat(name.split('/').length) + folder)
    if (name === 'one') importers.push(`${folder}/from.js`)
    if (dice.chance(0.1)) addPackage(dice, files, `src/node_modules/${name}/`, name, { '.js': 0.2 })
    if (dice.chance(0.05) && name !== 'five.js') files[`node_modules/${name}${dice.pick(['.js', '.d.ts'])}`] = ''
    const types = `@types/${name.replace(/^@(.*)\//, '$1__')}`
    if (dice.chance(0.3)) addPackage(dice, files, `node_modules/${types}/`, types, { '.d.ts': 0.6 })
  }
  for (const importer of importers) files[importer] = ''
  const requests = Array.from({ length: requestCount }, () => ({
    specifier: randomSpecifier(dice),
    importer: dice.pick(importers),
    kind: dice.pick(['import', 'require']),
  }))
  return { files, requests }
}

/** Writes `randomTree(seed)` to a temporary folder. Returns `{ root, files, requests }`, with absolute importers. */
function makeRandomTree(seed, requestCount) {
  const { files, requests } = randomTree(seed, requestCount)
  const root = makeTree(files)
  const located = requests.map((request) => ({ ...request, importer: path.join(root, request.importer) }))
  return { root, files, requests: located }
}

module.exports = { makeRandomTree, randomManifest, randomTree }
