'use strict'

const { emptyFiles, words } = require('../support/answers.js')
const { likeNode } = require('../support/authorities/node.js')

likeNode('extensions and folders', {
  files: emptyFiles(`a a.js b.js b.json c.json c.node d.node e.mjs f.cjs g.ts both.js both/index.js json/index.json
    addon/index.node esm/index.mjs empty/ index.js dotted.js/index.js .hidden.js ..two.js ...js sub/index.js sub.js
    sub/deep/index.js é.js node_modules/.hidden.js node_modules/..three.js`),
  importers: ['from.js', 'sub/from.js', 'sub/deep/from.js', 'gone/from.js'],
  specifiers: words(`./a ./b ./c ./d ./e ./f ./g ./both ./both/ ./both/. ./both/index ./json ./addon ./esm ./empty
    . .. ./ ../ ./. ../. ../.. ./.. ./dotted.js ./dotted ./a.js/ ./a.js/.. ./gone/../a.js .//a.js ./.hidden .hidden
    ..two ..three ... ./é ./A.js ../a <root>/b <root>/both/ <root> <root>//b.js <root>/sub/../b`),
})

const MAINS = [
  'lib/a.js', './lib/a', 'lib', 'lib/', './lib/.', 'data', 'gone.js', '.', './', '', '..', '../outside.js', '/lib/a.js',
  'nested', 'lib/a.js/', 'lib\\a.js', 'a b.js', 'a%20b.js', 'lib/a.js?q', 'a#b.js', false, 1, null, ['lib/a.js'], {},
]

for (const index of ['index.js', 'other.js']) {
  likeNode(`"main", beside an ${index}`, {
    files: Object.assign({ 'node_modules/outside.js': '' }, ...MAINS.map((main, number) => ({
      ...emptyFiles(`${index} lib/a.js lib/index.js data.json a#b.js nested/real.js`, `node_modules/p${number}/`),
      [`node_modules/p${number}/a b.js`]: '',
      [`node_modules/p${number}/nested/package.json`]: { main: 'real.js' },
      [`node_modules/p${number}/package.json`]: { main },
    }))),
    specifiers: MAINS.flatMap((_, number) => [`p${number}`, `p${number}/`, `./node_modules/p${number}`]),
  })
}

likeNode('the walk through node_modules', {
  files: {
    ...emptyFiles(`top/index.js both/index.js both/only-top.js file.js file/index.js hollow/index.js broken/index.js
      @scope/name/index.js @scope/file.js @scope/index.js node_modules/doubled/index.js index.js`, 'node_modules/'),
    ...emptyFiles('both/index.js hollow/', 'app/node_modules/'),
    'app/node_modules/broken/package.json': { main: 'gone.js' },
    'app/src/node_modules': 'a file',
  },
  importers: ['from.js', 'app/src/from.js', 'node_modules/top/from.js', 'node_modules/from.js'],
  specifiers: words(`top both both/only-top both/only-top.js file file/ file.js hollow broken @scope/name @scope/file
    @scope @scope/ @scope/name/ @scope/.. @/name doubled missing top/.. top/../file.js top/. TOP top%2f top\\index.js`),
})
