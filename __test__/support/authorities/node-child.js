// Runs in the Node that is being asked, with --expose-internals: requests on stdin, answers on stdout.
'use strict'

const fs = require('node:fs')
const { createRequire, isBuiltin } = require('node:module')
const path = require('node:path')
const { fileURLToPath, pathToFileURL } = require('node:url')
const { defaultResolve } = require('internal/modules/esm/resolve')
const { defaultGetFormat } = require('internal/modules/esm/get_format')
const { getDefaultConditions } = require('internal/modules/esm/utils')

function resolve({ specifier, importer, kind }) {
  if (kind === 'require') {
    const found = createRequire(importer).resolve(specifier)
    return isBuiltin(found) ? found.replace(/^(node:)?/, 'node:') : found
  }
  const context = { parentURL: pathToFileURL(importer).href, conditions: getDefaultConditions() }
  const { url } = defaultResolve(specifier, context)
  // Node lets any node: URL through resolution, and rejects it on load.
  if (url.startsWith('node:') && !isBuiltin(url)) return '!ERR_UNKNOWN_BUILTIN_MODULE'
  const { protocol, search, hash } = new URL(url)
  // On Windows the URL of `./a.js/` keeps its slash, which is dropped again when the file is read.
  return protocol === 'file:' ? path.resolve(fileURLToPath(url)) + search + hash : url
}

const format = (file) => defaultGetFormat(pathToFileURL(fs.realpathSync(file)), { source: fs.readFileSync(file) })

function answer(question) {
  try {
    return typeof question === 'string' ? format(question) : resolve(question)
  } catch (error) {
    return `!${error.code ?? ''}`
  }
}

process.stdout.write(JSON.stringify(JSON.parse(fs.readFileSync(0, 'utf8')).map(answer)))
