// resolvent/register. An alias comes first. For anything else Node is asked, and resolvent gets what it refuses.
'use strict'

const Module = require('node:module')
const { pathToFileURL } = require('node:url')
const { resolveOnThread } = require('./import.js')
const { patchRequire } = require('./require.js')

patchRequire()

if (Module.registerHooks) Module.registerHooks({ resolve: resolveOnThread })
else if (Module.register) Module.register('./hooks.mjs', pathToFileURL(__filename))
else throw new Error(`resolvent/register needs Node.js 20.6 or later, not ${process.versions.node}`)
