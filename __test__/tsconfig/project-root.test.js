// `projectRoot`, and a named config whose references are followed.
'use strict'

const assert = require('node:assert/strict')
const path = require('node:path')
const { test } = require('node:test')
const { Resolver } = require('../../lib/index.js')
const { answerOf, emptyFiles } = require('../support/answers.js')
const { makeTree } = require('../support/tree.js')

const aliased = (include, paths) => ({ include, compilerOptions: { module: 'preserve', paths } })
const root = makeTree({
  'app/tsconfig.json': { files: [], references: [{ path: 'tsconfig.node.json' }, { path: 'config/web.json' }] },
  'app/tsconfig.node.json': aliased(['tools', '../scripts'], { '@/*': ['./tools/*'] }),
  'app/config/web.json': aliased(['../src', '../../shared'], { '@/*': ['../src/*'] }),
  'service/tsconfig.json': { ...aliased(['src'], { '@/*': ['./src/*'] }), references: [{ path: '../lib' }] },
  'lib/tsconfig.json': aliased(['src'], { '@/*': ['./src/*'], 'inner/*': ['./src/*'] }),
  ...emptyFiles('app/tools/both.ts app/src/both.ts app/src/web.ts service/src/both.ts lib/src/both.ts'),
})
const inRoot = (name) => path.join(root, name)
const MISSING = '!ERR_MODULE_NOT_FOUND'

const CASES = [
  ['a folder beside the app takes the reference that lists it', 'app', 'shared/a.ts', '@/both', 'app/src/both.ts'],
  ['another folder takes another reference', 'app', 'scripts/a.ts', '@/both', 'app/tools/both.ts'],
  ['a file that tsc does not compile goes with a .ts file', 'app', 'shared/a.vue', '@/both', 'app/src/both.ts'],
  ["a file with no config above it takes the project's", 'service', 'linked/a.ts', '@/both', 'service/src/both.ts'],
  ['projectRoot may lie below its config', 'service/src', 'linked/a.ts', '@/both', 'service/src/both.ts'],
  ["an unlisted test takes a solution's first reference", 'app', 'app/test/a.ts', '@/both', 'app/tools/both.ts'],
  ['or the first whose aliases resolve the specifier', 'app', 'app/test/a.ts', '@/web', 'app/src/web.ts'],
  ['a listed file borrows nothing', 'app', 'app/tools/a.ts', '@/web', MISSING],
  ['a library keeps its own config', 'app', 'lib/src/a.ts', '@/both', 'lib/src/both.ts'],
  ['so does its unlisted file', 'app', 'lib/test/a.ts', '@/both', 'lib/src/both.ts'],
  ['a referenced library lends no aliases', 'service', 'service/test/a.ts', 'inner/both', MISSING],
  ['without projectRoot, a folder beside the app has no config', undefined, 'shared/a.ts', '@/both', MISSING],
  ['without projectRoot, an unlisted test borrows nothing', undefined, 'app/test/a.ts', '@/web', MISSING],
]

for (const [title, projectRoot, importer, specifier, expected] of CASES) {
  test(title, () => {
    for (const mode of ['bundler', 'typescript']) {
      const resolver = new Resolver({ mode, projectRoot: projectRoot && inRoot(projectRoot) })
      const answer = answerOf(resolver.resolveSync(specifier, inRoot(importer), 'import'))
      assert.equal(answer, expected === MISSING ? MISSING : inRoot(expected), mode)
    }
  })
}

test('explain tells why a file got its config, and depends on that config', () => {
  const resolver = new Resolver({ projectRoot: inRoot('app') })
  const stepsOf = (importer) => resolver.explain('@/web', inRoot(importer)).steps.map((step) => step.message).join('\n')
  assert.match(stepsOf('shared/a.ts'), /no config above the importer lists it, but one of the project does/)
  assert.match(stepsOf('app/test/a.ts'), /web\.json is the first whose aliases resolve it/)
  assert.ok(resolver.explain('@/web', inRoot('linked/a.ts')).dependencies.files.includes(inRoot('app/config/web.json')))
})

test('a named config hands a file to the reference that lists it, only if told to', () => {
  const configFile = inRoot('service/tsconfig.json')
  const found = (tsconfig, importer) => new Resolver({ tsconfig }).resolveSync('@/both', inRoot(importer)).path
  assert.equal(found({ configFile, references: 'auto' }, 'lib/src/a.ts'), inRoot('lib/src/both.ts'))
  assert.equal(found({ configFile, references: 'auto' }, 'shared/a.ts'), inRoot('service/src/both.ts'))
  assert.equal(found({ configFile }, 'lib/src/a.ts'), inRoot('service/src/both.ts'))
  for (const tsconfig of [{}, { configFile: '' }, { configFile, references: [] }, { configFile, other: true }]) {
    assert.throws(() => new Resolver({ tsconfig }), /the option 'tsconfig' must be/)
  }
})

test('two files of one folder can get different references', () => {
  const folder = makeTree({
    'tsconfig.json': { files: [], references: [{ path: 'a.json' }, { path: 'b.json' }] },
    'a.json': aliased(['a.ts'], { it: ['./a.ts'] }),
    'b.json': aliased(['b.ts'], { it: ['./b.ts'] }),
    ...emptyFiles('a.ts b.ts'),
  })
  const resolver = new Resolver({ tsconfig: { configFile: folder, references: 'auto' } })
  for (const file of ['a.ts', 'b.ts'].map((name) => path.join(folder, name))) {
    assert.equal(resolver.resolveSync('it', file).path, file)
  }
})
