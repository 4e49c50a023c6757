// The names that `import` finds in a CommonJS module, against each real Node. Its two lexers differ on some of these.
'use strict'

const assert = require('node:assert/strict')
const { spawnSync } = require('node:child_process')
const path = require('node:path')
const { test } = require('node:test')
const { check } = require('../../lib/index.js')
const { nodeBinaries } = require('../support/nodes.js')
const { makeTree } = require('../support/tree.js')

const NAMES = ['a', 'b', 'get', 'inner']
const define = (descriptor) => `Object.defineProperty(exports, 'a', { ${descriptor} })`
const copy = (condition) => `Object.keys(z).forEach(function (k) { if (${condition} exports[k] = z[k]; })`
const BABEL = copy('k === "default" || k === "__esModule") return;')

const MODULES = [
  'exports.a = 1; module.exports["b"] = 1',
  "exports['\\u0061'] = 1; exports[`b`] = 1",
  'exports.a += 1; exports.b === 1',
  'x.exports = {}; x.exports.a = 1; this.b = 1',
  'function never(exports) { exports.a = 1 }',
  '"exports.a = 1"; /exports.a = 1/; `exports.a = 1 ${exports.b = 1}` // exports.a = 1',
  'if (x) /\'/.test(x); exports.a = 1 / 2; x / 2; exports.b = "\'"',
  'module.exports = { a: x, "b": x }',
  'module.exports = { a: 1, b: x }',
  'module.exports = { a: x.y, b: x }',
  'module.exports = { a: x , b: x }',
  'module.exports = { a() {}, b: x }',
  'module.exports = { get a() {}, b: x }',
  'module.exports = { ...x, ...require("./inner.cjs"), a: x }',
  'module.exports = { a: require("./inner.cjs"), b: x }',
  '0 && (module.exports = { a, b })',
  'Object.assign(exports, { a: x })',
  'module.exports = require("./inner.cjs")',
  'module.exports = require("./inner.cjs"); module.exports = x',
  'exports = module.exports = require("./inner.cjs").inner',
  define('value: 1'),
  define('enumerable: false, value: 1'),
  define('enumerable: true, get: function () { return x.y }'),
  define('enumerable: true, get: () => x'),
  `exports.a = void 0; ${define('enumerable: true, get: function () { return x().y }')}`,
  '__exportStar(require("./inner.cjs"), exports)',
  '{ __exportStar(require("./inner.cjs"), exports) }',
  '(0, __exportStar)(require("./inner.cjs"), exports)',
  `var z = require("./inner.cjs"); ${BABEL}`,
  `var z =\n  require("./inner.cjs"); ${BABEL}`,
  `var z = _interopRequireWildcard(require("./inner.cjs")); ${BABEL}`,
  `var z = require("./inner.cjs"); ${copy("k !== 'default' && !exports.hasOwnProperty(k))")}`,
  `var z = require("./inner.cjs"); ${copy("k !== 'other')")}`,
]
const PRELUDE = 'var x = () => x, __exportStar = x, _interopRequireWildcard = x;\n'

const files = { 'package.json': { type: 'module' }, 'inner.cjs': 'exports.inner = 1' }
MODULES.forEach((text, index) => {
  files[`${index}.cjs`] = PRELUDE + text
  files[`${index}.js`] = NAMES.map((name) => `import { ${name} } from './${index}.cjs'\n`).join('')
})

const ASK_NODE = `
  const modules = Array.from({ length: ${MODULES.length} }, (_, index) => import('./' + index + '.cjs'))
  Promise.all(modules).then((all) => console.log(JSON.stringify(all.map(Object.keys))))`

for (const node of nodeBinaries()) {
  test(`finds the names that ${node.name} finds`, { skip: node.skip }, async () => {
    const root = makeTree(files)
    const { stdout, stderr } = spawnSync(node.path, ['-e', ASK_NODE], { cwd: root, encoding: 'utf8' })
    assert.notEqual(stdout, '', stderr)
    const expected = JSON.parse(stdout).map((found, index) => [MODULES[index], NAMES.filter((n) => !found.includes(n))])
    const { problems } = await check(root, { runtime: 'node', nodeVersion: node.version })
    const missingIn = (index) => problems
      .filter(({ code, file }) => code === 'MissingNamedExport' && file === path.join(root, `${index}.js`))
      .map(({ line }) => NAMES[line - 1])
    assert.deepEqual(MODULES.map((text, index) => [text, missingIn(index)]), expected)
  })
}
