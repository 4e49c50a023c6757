'use strict'

const { emptyFiles, words } = require('../support/answers.js')
const { likeNode } = require('../support/authorities/node.js')
const { link } = require('../support/tree.js')

const table = {
  files: {
    ...emptyFiles('real/a.js real/deep/b.js store/node_modules/one/a.js store/node_modules/peer/index.js'),
    'store/node_modules/one/package.json': { name: 'one', exports: { '.': './a.js', './linked': './linked.js' } },
    'store/node_modules/one/linked.js': link('../../../real/a.js'),
    'node_modules/one': link('../store/node_modules/one'),
    'app/node_modules': link('../store/node_modules'),
    'file.js': link('real/a.js'),
    'chain.js': link('file.js'),
    'renamed.json': link('real/a.js'),
    folder: link('real/deep'),
    'dangling.js': link('gone.js'),
    'dangling.json': '{}',
    'loop.js': link('loop.js'),
  },
  importers: words('from.js folder/from.js app/from.js node_modules/one/from.js store/node_modules/one/from.js'),
  specifiers: words(`./file.js ./file ./chain.js ./chain.js?q ./renamed ./folder/b.js ./folder/../file.js
    ./folder/../a.js ./dangling.js ./dangling ./loop.js ./b.js ../a.js ../file.js one one/linked peer`),
}

likeNode('links are followed', table)
likeNode('preserveSymlinks', { ...table, options: { preserveSymlinks: true }, flags: ['--preserve-symlinks'] })
