'use strict'

const { emptyFiles, words } = require('../support/answers.js')
const { RESOLUTIONS, likeTsc } = require('../support/authorities/typescript.js')
const { needs } = require('../support/needs.js')
const { link } = require('../support/tree.js')

const EXTENSIONS = words('.ts .tsx .d.ts .js .jsx .mts .d.mts .mjs .cts .d.cts .cjs .d.json.ts .json .d.css.ts .css')

/** Stem number n has every extension from the nth on, so that each gets its turn. */
const substitution = {
  files: Object.assign({}, ...EXTENSIONS.map((_, n) => emptyFiles(EXTENSIONS.slice(n).join(' '), `src/s${n}`))),
  specifiers: EXTENSIONS.flatMap((_, n) => ['', ...EXTENSIONS].map((extension) => `./s${n}${extension}`)),
}

likeTsc('extension substitution', substitution)

likeTsc('resolveJsonModule, and what implies it', {
  files: {
    ...emptyFiles('src/a.json src/b.ts node_modules/one/a.json'),
    'node_modules/one/package.json': { main: 'a.json' },
  },
  specifiers: words('./a.json ./a ./b.js one one/a.json one/package.json'),
  variants: [...RESOLUTIONS, { module: 'node18' }, { module: 'node20' }, {}].flatMap((variant) => {
    return [undefined, true, false].map((resolveJsonModule) => ({ ...variant, resolveJsonModule }))
  }),
})

likeTsc('folders and odd spellings', {
  files: {
    ...emptyFiles('index.ts src.ts src/index.ts src/a.ts src/a/index.ts src/js.js src/js/index.ts src/p/b.d.ts'),
    ...emptyFiles('src/x.js.ts src/.hidden.ts src/a.b.ts src/dir.ts/index.ts src/UP.TS'),
    ...(needs.fileName('q?.ts').skip ? {} : emptyFiles('src/q?.ts')),
    'src/p/package.json': { types: 'b.d.ts', exports: './gone.js' },
  },
  importers: ['src/from.ts', 'src/a/from.ts'],
  specifiers: words(`. .. ./ ../ ./. ../. ./a ./a/ ./a/. ./a/.. ./js ./p ./p/ ./x.js ./.hidden ./a.b ./q? ./a.js?q
    ./dir.ts ./UP .\\a.js .//a.js ./gone/../a.js ../a.js <root>/src/a <root>/src/a.js <root>/src/ a index src/a
    node:fs fs file://<root>/src/a.js`),
})

likeTsc('moduleSuffixes', {
  files: {
    ...emptyFiles('a.ios.ts a.native.ts a.ts b.native.tsx b.ts c.ts d/index.ios.ts d/index.ts', 'src/'),
    ...emptyFiles('e.ios.js f.ios.json', 'src/'),
    ...emptyFiles('main.d.ts main.ios.d.ts index.native.d.ts', 'node_modules/one/'),
    ...emptyFiles('main.d.ts main.ios.d.ts', 'node_modules/two/'),
    'node_modules/one/package.json': { types: 'main.d.ts' },
    'node_modules/two/package.json': { exports: { '.': './main.js', './typed': './main.d.ts' } },
  },
  compilerOptions: { moduleSuffixes: ['.ios', '.native', ''], resolveJsonModule: true },
  specifiers: words('./a ./a.js ./a.ts ./b ./c ./d ./e ./f.json one one/index two two/typed'),
})

const linked = {
  files: {
    ...emptyFiles('real/a.ts packages/one/index.d.ts packages/types/index.d.ts'),
    'package.json': {
      name: 'app',
      imports: { '#linked': './src/linked.js', '#one': 'one' },
      exports: './src/linked.js',
    },
    'src/linked.ts': link('../real/a.ts'),
    'node_modules/one': link('../packages/one'),
    'node_modules/@types/two': link('../../packages/types'),
  },
  specifiers: words('./linked.js ../node_modules/one/index.js one one/index.js two #linked #one app own installed'),
}
const paths = { own: ['./src/linked.ts'], installed: ['./node_modules/one/index.d.ts'] }

likeTsc('links are followed for packages only', { ...linked, compilerOptions: { paths } })
likeTsc('preserveSymlinks', { ...linked, compilerOptions: { paths, preserveSymlinks: true } })
