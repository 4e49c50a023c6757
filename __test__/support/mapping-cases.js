// A tsconfig's mappings, on which both modes that read them are compared with tsc.
'use strict'

const { emptyFiles, words } = require('./answers.js')

const files = {
  ...emptyFiles('index.ts a.ts b.tsx m.mts lib/index.ts lib/a.ts lib/deep/c.ts only-src.ts events.ts', 'src/'),
  ...emptyFiles('index.ts a.ts only-gen.ts lib/made.ts', 'gen/'),
  ...emptyFiles('one/index.d.ts one/a.d.ts two/index.d.ts', 'node_modules/'),
  'workspace/package.json': { main: 'src/entry.ts' },
  'workspace/src/entry.ts': '',
}

const paths = {
  '@/*': ['./gone/*', './src/*', './gen/*'],
  '@/lib/*': ['./gen/lib/*'],
  '@/lib/deep/c': ['./src/a.ts'],
  '@ext/*': ['./src/*.ts'],
  '@js/*': ['./src/*.js'],
  '@suffix/*.view': ['./src/*'],
  '@fixed/*': ['./src/a'],
  '@root*': ['./src*'],
  '@back/*': ['.\\src\\*'],
  '~': ['./src'],
  '~/': ['./gen/'],
  '#hash/*': ['./src/*'],
  'virtual:*': ['./src/*'],
  '/rooted/*': ['./src/*'],
  './relative': ['./src/a.ts'],
  'two/*/*': ['./src/a.ts'],
  empty: [],
  one: ['./gone'],
  two: ['./src/a.ts'],
  workspace: ['./workspace'],
}

const mapped = words(`@/a @/a.js @/a.ts @/b @/b.js @/b.jsx @/m.mjs @/only-gen @/lib @/lib/ @/lib/a @/lib/made
  @/lib/deep/c @/ @/../gen/a @ext/a @js/a @suffix/a.view @fixed/any @root @root/a @back/a ~ ~/ ~/a #hash/a
  virtual:a /rooted/a ./relative two/a/b empty one one/a two workspace src/a a a.js lib gen/a`)

const output = {
  files: {
    'package.json': {
      name: 'app',
      exports: { '.': { types: './types/index.d.ts', default: './dist/index.js' }, './*': './dist/*.js' },
      imports: { '#*': './dist/*', '#source/*': './src/*.js', '#nested/*': './dist/src/*.js' },
    },
    ...files,
    ...emptyFiles('dist/a.js dist/a.d.ts dist/stale.js src/plain.js src/c.cts src/twin.ts src/twin.tsx'),
  },
  specifiers: words(`app app/a app/b app/lib/a app/stale app/plain app/twin #a.js #m.mjs #c.cjs #b.jsx #a.d.ts #source/a
    #nested/a`),
}

const MAPPINGS = {
  paths: { files, compilerOptions: { paths }, specifiers: mapped },
  'paths with baseUrl': { files, compilerOptions: { paths, baseUrl: '.' }, specifiers: mapped },
  'paths start at baseUrl': {
    files,
    compilerOptions: { paths: { '@/*': ['*', '../gen/*'], a: ['gone'] }, baseUrl: 'src' },
    specifiers: [...mapped, 'only-src.js'],
  },
  'a catch-all pattern': {
    files,
    compilerOptions: { paths: { '*': ['./gen/*', './src/*'] } },
    specifiers: words('a a.js only-src lib/a one events ./a.js'),
  },
  rootDirs: {
    files,
    compilerOptions: { rootDirs: ['./src', './gen/', './src/lib/deep'] },
    importers: ['src/from.ts', 'src/lib/from.ts', 'gen/from.ts', 'from.ts'],
    specifiers: words(`./a.js ./only-gen ./only-gen.js ./only-src.js ./made.js ./lib/made.js ./c.js ../only-gen.js ./lib
      ./lib/ . .. ./src/only-gen.js <root>/src/only-gen.js`),
  },
  'outDir back to rootDir': { ...output, compilerOptions: { rootDir: 'src', outDir: 'dist', declarationDir: 'types' } },
  'outDir without rootDir': { ...output, compilerOptions: { outDir: 'dist' } },
  'outDir of a composite project': { ...output, compilerOptions: { outDir: 'dist', composite: true } },
  'outDir with allowJs': { ...output, compilerOptions: { rootDir: 'src', outDir: 'dist', allowJs: true } },
}

module.exports = { MAPPINGS }
