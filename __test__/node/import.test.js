'use strict'

const { emptyFiles, words } = require('../support/answers.js')
const { likeNode } = require('../support/authorities/node.js')

const files = {
  ...emptyFiles('a.js a%20b.js a#b.js é.js 100%.js a+b.js a~b.js [a].js lib/index.js #odd%/a.js a.css bare'),
  ...emptyFiles('index.js a.js a#b.js é.js', 'node_modules/one/'),
  'a b.js': '',
  'node_modules/one/a b.js': '',
}

likeNode('specifiers are relative URLs', {
  files,
  importers: ['from.js', '#odd%/from.js'],
  specifiers: ['./a b.js', './a.js ', ' ./a.js', './a\t.js', './a.js\n', 'one/a b.js', './a.js?a b', ...words(`./a.js
    ./a ./lib ./lib/ ./gone/ ./a%20b.js ./a%2520b.js ./a#b.js ./a%23b.js ./%C3%A9.js ./é.js ./%E9.js ./100%.js
    ./100%25.js ./a+b.js ./a~b.js ./[a].js ./%61.js ./lib%2findex.js ./lib%5Cindex.js ./lib\\index.js ./lib/%2e%2e/a.js
    ./lib/.%2E/a.js ./a.js?q ./a.js#h ./a.js?q#h ./a.js#h?q ./a.js? ./a.js# ./a.js?é ./a.js?%2f ./lib?q ./a.css
    ./bare ./lib//index.js ./lib//../a.js ../a.js ./a%00.js one/a.js?q one/a%20b.js one/a%23b.js one/é.js one?q one#h
    o%6ee`)],
})

// On Windows the root has no slash before it, and a URL with a host would be looked for on the network.
const withHost = process.platform === 'win32'
  ? 'file://localhost/<root>/a.js'
  : 'file://localhost<root>/a.js file://host/a.js //host/a.js'

likeNode('absolute URLs', {
  files,
  specifiers: words(`file://<root>/a.js ${withHost} file:<root>/a.js FILE://<root>/a.js?q#h
    file://<root>/lib file://<root>/gone.js file://<root>/a%20b.js file://<root>/lib%2Findex.js file:a.js
    //<root>/a.js <root>/a.js <root>/a.js?q data:text/javascript,1
    data:application/json;base64,e30= https://example.com/a.js HTTPS://EXAMPLE.com/a/../b.js custom:thing c:/a.js
    http:// npm:one@1`),
})
