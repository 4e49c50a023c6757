// The two sides of N-API each name the numbers that cross. A difference would give wrong answers, not an error.
'use strict'

const assert = require('node:assert/strict')
const fs = require('node:fs')
const path = require('node:path')
const { test } = require('node:test')

function numbersIn(file, pattern) {
  const text = fs.readFileSync(path.join(__dirname, '../..', file), 'utf8')
  return Object.fromEntries(Array.from(text.matchAll(pattern), ([, name, value]) => [name, value]))
}

test('lib/native.js and src/binding/wire.rs have the same numbers under the same names', () => {
  const inRust = numbersIn('src/binding/wire.rs', /^(?:pub )?const (\w+): \w+ = (.+);$/gm)
  assert.ok(Object.values(inRust).length > 0 && Object.values(inRust).every((value) => /^(\d+|'.')$/.test(value)))
  assert.deepEqual(numbersIn('lib/native.js', /^const (\w+) = (\d+|'.')$/gm), inRust)
})
