// A new resolver neither lists folders nor shares answers between them, so a test of those has to get it past that.
'use strict'

const path = require('node:path')

/** Spends the resolver's first requests on missing files in `folder`, and returns it. */
function warmUp(resolver, folder) {
  for (let index = 0; index < 200; index++) resolver.resolveSync(`./warm-up-${index}.js`, folder + path.sep, 'require')
  return resolver
}

module.exports = { warmUp }
