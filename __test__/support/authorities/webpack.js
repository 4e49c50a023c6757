// What enhanced-resolve, which is webpack's resolver, answers.
'use strict'

const fs = require('node:fs')
const path = require('node:path')
const { test } = require('node:test')
const { ResolverFactory } = require('enhanced-resolve')
const { Resolver } = require('../../../lib/index.js')
const { assertAgrees, requestsIn } = require('../answers.js')
const { makeTree } = require('../tree.js')

const PLATFORMS = {
  node: { conditions: ['node'], mainFields: ['main', 'module'] },
  browser: { conditions: ['browser'], mainFields: ['browser', 'module', 'main'], aliasFields: ['browser'] },
  neutral: { conditions: [], mainFields: ['main'] },
}

/** Takes resolvent's options. */
function askWebpack({ platform = 'node', conditions = [], preserveSymlinks, ...shared }, requests) {
  const { conditions: builtIn, ...defaults } = PLATFORMS[platform]
  const [imports, requires] = ['import', 'require'].map((kind) => ResolverFactory.createResolver({
    fileSystem: fs,
    useSyncFileSystemCalls: true,
    conditionNames: [kind, ...builtIn, ...conditions],
    symlinks: !preserveSymlinks,
    ...defaults,
    ...shared,
  }))
  return requests.map(({ specifier, importer, kind }) => {
    try {
      const found = (kind === 'import' ? imports : requires).resolveSync({}, path.dirname(importer), specifier)
      return found === false ? 'ignored' : found.replaceAll('\0#', '#')
    } catch {
      return '!'
    }
  })
}

/** Turns off the defaults that serve TypeScript, which webpack does not have. */
function assertLikeWebpack(given, requests) {
  const options = { extensions: ['.js', '.json'], extensionAlias: {}, ...given }
  assertAgrees(new Resolver({ tsconfig: false, ...options }), requests, askWebpack(options, requests))
}

/** Tests a table for `requestsIn`, in a tree of `files`. In `options` too, `<root>` stands for the tree's path. */
function likeWebpack(title, { files, options = {}, ...table }) {
  test(title, () => {
    const root = makeTree(files)
    const placed = JSON.parse(JSON.stringify(options).replaceAll('<root>', JSON.stringify(root).slice(1, -1)))
    assertLikeWebpack(placed, requestsIn(root, table))
  })
}

module.exports = { assertLikeWebpack, likeWebpack }
