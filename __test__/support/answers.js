// Answers as text, which is how resolvent and the authorities are compared: a path with its suffix,
// `node:name`, a URL, `ignored`, or `!` and the error's code. A lone `!` is a failure with any code.
'use strict'

const assert = require('node:assert/strict')
const path = require('node:path')

const MOST_SHOWN = Number(process.env.RESOLVENT_SHOW ?? 15)

function answerOf(result) {
  if (result.type === 'file') return result.path + (result.suffix ?? '')
  return result.id ?? result.url ?? (result.type === 'error' ? `!${result.code}` : result.type)
}

const words = (text) => text.trim().split(/\s+/)

/** Empty files, as `makeTree` takes them, from names separated by blanks. */
const emptyFiles = (names, folder = '') => Object.fromEntries(words(names).map((name) => [folder + name, '']))

/** Every specifier from every importer, in every kind. `<root>` in a specifier stands for the tree's path. */
function requestsIn(root, { specifiers, importers = ['from.js'], kinds = ['import', 'require'] }) {
  return importers.flatMap((importer) => specifiers.flatMap((written) => kinds.map((kind) => ({
    specifier: written.replace('<root>', root.replaceAll('\\', '/')),
    importer: path.join(root, importer),
    kind,
  }))))
}

/** A line for each request that the resolver answers otherwise than `expected` does. */
function disagreements(resolver, requests, expected) {
  assert.equal(expected.length, requests.length)
  return requests.flatMap(({ specifier, importer, kind }, index) => {
    const [ours, theirs] = [answerOf(resolver.resolveSync(specifier, importer, kind)), expected[index]]
    if (ours === theirs || (theirs === '!' && ours.startsWith('!'))) return []
    return `${kind ?? 'static'} ${JSON.stringify(specifier)} from ${importer}: expected ${theirs}, got ${ours}`
  })
}

function assertNone(lines) {
  if (lines.length > 0) assert.fail(`${lines.length} wrong:\n${lines.slice(0, MOST_SHOWN).join('\n')}`)
}

function assertAgrees(resolver, requests, expected) {
  assert.ok(expected.some((answer) => !answer.startsWith('!')), 'the authority resolves nothing in this table')
  assertNone(disagreements(resolver, requests, expected))
}

module.exports = { answerOf, assertAgrees, assertNone, disagreements, emptyFiles, requestsIn, words }
