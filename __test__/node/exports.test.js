'use strict'

const { emptyFiles, words } = require('../support/answers.js')
const { likeNode } = require('../support/authorities/node.js')
const { EXPORTS, IMPORTS, packagesWith } = require('../support/subpath-cases.js')

for (const [title, { fields, subpaths }] of Object.entries(EXPORTS)) {
  likeNode(`"exports": ${title}`, packagesWith(fields, subpaths))
}

likeNode('the "conditions" option is --conditions', {
  ...packagesWith(EXPORTS.conditions.fields, ['']),
  options: { conditions: ['custom', 'browser'] },
  flags: ['--conditions=custom', '--conditions=browser'],
})

likeNode('"imports"', { ...IMPORTS, importers: words('from.js lib/from.js inner/from.js node_modules/bare/from.js') })

likeNode("a package's own name", {
  files: {
    'package.json': { name: '@my/app', exports: { '.': './a.js', './b': './b.js' } },
    'plain/package.json': { name: 'plain', main: 'a.js' },
    'hidden/package.json': { name: 'hidden', exports: null },
    'fs/package.json': { name: 'fs', exports: './a.js' },
    'deep/package.json': { name: 'deep/name', exports: './a.js' },
    'nameless/package.json': {},
    ...emptyFiles('a.js b.js plain/a.js fs/a.js deep/a.js'),
    ...emptyFiles('@my/app/index.js @my/app/c.js @my/apple/index.js plain/index.js hidden/index.js', 'node_modules/'),
  },
  importers: ['', ...words('lib plain hidden fs deep nameless node_modules/plain')].map((dir) => `${dir}/from.js`),
  specifiers: words('@my/app @my/app/ @my/app/b @my/app/c.js @my/apple plain hidden fs deep/name'),
})
