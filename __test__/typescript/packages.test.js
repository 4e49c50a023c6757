'use strict'

const { emptyFiles, words } = require('../support/answers.js')
const { RESOLUTIONS, likeTsc } = require('../support/authorities/typescript.js')
const { EXPORTS, IMPORTS, packagesWith } = require('../support/subpath-cases.js')

const READING_EXPORTS = RESOLUTIONS.slice(2)
const READING_PACKAGES = RESOLUTIONS.slice(1)

function packagesOf(manifests, content, subpaths) {
  const files = Object.assign({}, ...manifests.map((manifest, number) => ({
    ...emptyFiles(content, `node_modules/p${number}/`),
    [`node_modules/p${number}/package.json`]: manifest,
  })))
  const specifiers = manifests.flatMap((_, number) => subpaths.map((subpath) => `p${number}${subpath}`))
  return { files, specifiers, variants: READING_PACKAGES }
}

const ENTRIES = ['', 1, ...words(`a.d.ts a a.js a.ts lib lib/ js.js js gone.d.ts . src.ts m.mjs lib\\index.d.ts
  ../p0/a`)]

likeTsc('"types", "typings" and "main"', packagesOf(
  [
    ...ENTRIES.flatMap((entry) => [{ types: entry, main: 'lib' }, { main: entry }, { main: entry, type: 'module' }]),
    { types: 'a.d.ts', typings: 'lib' },
    '{ "types": "a.d.ts" oops',
  ],
  'index.js a.d.ts a.js js.js src.ts m.mjs m.d.mts lib/index.d.ts lib/index.js',
  [''],
))

const RANGES = [
  '*', '>=5.9', '>5.9', '<=5.9', '<6', '>=6.0.0-0', '6', '6.x', '6.0.x', '~5.9.1', '^5 || ^7', '5 - 6', '5.0 - 5.9.2',
  '>=5 <7', '>= 5', 'v6', '=6.0.3', '>6.0.3-beta', '<7.1', 'latest', '<*', '^0', '||', '6.0.3+a',
  '>=4.1.0.0', '>=5.0-beta', '<=6', '>6', '>=5,<7', '^5.x', ' >=6 ', '>=5 nonsense',
]

likeTsc('version ranges', {
  ...packagesOf(
    RANGES.flatMap((range) => [
      { typesVersions: { [range]: { '*': ['new/*'] } } },
      { exports: { [`types@${range}`]: './new/index.d.ts', types: './index.d.ts' } },
    ]),
    'index.d.ts new/index.d.ts',
    [''],
  ),
  variants: RESOLUTIONS.slice(-1),
  kinds: ['import'],
})

const MAPS = [
  { '*': ['new/*'] }, { '*': ['gone/*', 'new/*'] }, { '*': ['gone/*'] }, { '*': ['new/a.d.ts'] }, { '*': [] },
  { a: ['new/index.d.ts'], 'lib/*': ['new/*'] }, { 'index.d.ts': ['new/a.d.ts'] }, { '.': ['new/a.d.ts'] },
]

likeTsc('"typesVersions"', packagesOf(
  MAPS.flatMap((map) => [undefined, 'index.d.ts', './lib/a.d.ts', 'gone/a.d.ts'].map((types) => ({
    types,
    typesVersions: { '<4': { '*': ['old/*'] }, '*': map },
  }))),
  'index.d.ts a.d.ts lib/a.d.ts new/index.d.ts new/a.d.ts new/lib/a.d.ts',
  ['', '/a', '/a.js', '/lib/a', '/lib'],
))

likeTsc('@types, typeRoots, and types before JavaScript', {
  files: {
    ...emptyFiles('near/index.js own/index.js', 'src/node_modules/'),
    ...emptyFiles(`near/index.d.ts untyped/index.js typed/index.d.ts @scope/name/index.js
      single.d.ts`, 'node_modules/'),
    ...emptyFiles(`untyped/index.d.ts untyped/a.d.ts typed/index.d.ts scope__name/index.d.ts scope__name/a.d.ts
      only/index.d.ts source/index.ts file.d.ts fs/index.d.ts`, 'node_modules/@types/'),
    ...emptyFiles(`own/index.d.ts rooted/index.d.ts flat.d.ts @my/rooted/index.d.ts
      my__mangled/index.d.ts`, 'typings/'),
    'node_modules/@types/only/package.json': { types: 'index.d.ts' },
  },
  compilerOptions: { typeRoots: ['./gone', './typings'] },
  specifiers: words(`near own untyped untyped/a.js typed @scope/name @scope/name/a.js only @types/only source file
    single rooted flat @my/rooted @my/mangled fs node:fs`),
})

for (const [title, { fields, subpaths }] of Object.entries(EXPORTS)) {
  likeTsc(`"exports": ${title}`, { ...packagesWith(fields, subpaths), variants: READING_PACKAGES })
}

likeTsc('customConditions', {
  ...packagesWith(EXPORTS.conditions.fields, ['']),
  compilerOptions: { customConditions: ['custom', 'browser'] },
  variants: READING_EXPORTS,
})

likeTsc('"imports"', {
  ...IMPORTS,
  importers: words('from.ts inner/from.ts node_modules/bare/from.ts'),
  variants: READING_EXPORTS,
})

likeTsc('resolvePackageJsonExports and resolvePackageJsonImports', {
  files: { ...IMPORTS.files, 'node_modules/dep/index.js': '' },
  specifiers: words('#a #conditional #dep dep dep/b dep/a.js app/b'),
  variants: READING_PACKAGES.flatMap((variant) => [[true, true], [true, false], [false, true], [false, false]].map(
    ([exports, imports]) => ({ ...variant, resolvePackageJsonExports: exports, resolvePackageJsonImports: imports }),
  )),
})
