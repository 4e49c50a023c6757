// `nodeOptions()` against what each Node makes of the same flags.
'use strict'

const assert = require('node:assert/strict')
const { spawnSync } = require('node:child_process')
const { describe, test } = require('node:test')
const { nodeBinaries } = require('../support/nodes.js')
const { makeTree } = require('../support/tree.js')

const root = makeTree({
  'node.config.json': { nodeOptions: { conditions: ['configured'], 'preserve-symlinks': true } },
  'other.json': { nodeOptions: { conditions: 'alone', addons: false } },
  'a map.json': { packages: { app: { url: '.' } } },
  'ask.js': `const { getOptionValue } = require('internal/options')
    const { getCjsConditions } = require('internal/modules/helpers')
    const map = process.allowedNodeEnvironmentFlags.has('--experimental-package-map')
      && getOptionValue('--experimental-package-map')
    const ours = require(${JSON.stringify(require.resolve('../../lib/node-flags.js'))}).nodeOptions()
    console.log(JSON.stringify([{ ...ours, conditions: [...new Set(ours.conditions)].sort() }, {
      conditions: [...getCjsConditions()].filter((name) => name !== 'require').sort(),
      preserveSymlinks: getOptionValue('--preserve-symlinks'),
      packageMap: map ? require('path').resolve(map) : undefined,
    }]))`,
})

/** Each has the first major version of Node that takes it, the environment, and the command line. */
const STARTS = [
  [20, {}, []],
  [20, { NODE_OPTIONS: String.raw`--conditions="dev"  -C "a b" -C a\b -C "q\"r"s -C "" 'x' -C tab${'\t'}bed` }, []],
  [20, { NODE_OPTIONS: '--title "a -C b" -C kept stray -C dropped' }, ['-C', 'last']],
  [20, { NODE_OPTIONS: '"--preserve_symlinks=false" --no_addons' }, ['-C', '\\-a', '--conditions=\\-b_=c']],
  [20, { NODE_OPTIONS: '--preserve-symlinks --no-addons' }, ['--no-preserve-symlinks', '--addons']],
  [20, { NODE_PRESERVE_SYMLINKS: '1' }, ['--title', 'x', '--conditions', 'y']],
  [20, { NODE_PRESERVE_SYMLINKS: '1' }, ['--no-preserve-symlinks', '--no-experimental-require-module']],
  [22, {}, ['--experimental-default-config-file', '-C', 'more']],
  [22, { NODE_OPTIONS: '-C variable' }, ['--experimental-config-file=node.config.json']],
  // Node 22 alone ignores a `false` in that file, and resolvent does not copy this.
  [24, {}, ['--experimental-config-file=other.json']],
  [24, { NODE_OPTIONS: '--experimental-package-map="a map.json"' }, []],
  [24, { NODE_OPTIONS: '--experimental-package-map=other.json' }, ['--experimental_package_map', 'a map.json']],
]

for (const node of nodeBinaries()) {
  describe(node.name, { skip: node.skip }, () => {
    for (const [, variables, flags] of STARTS.filter(([since]) => parseInt(node.version) >= since)) {
      test(`${JSON.stringify(variables)} ${flags.join(' ')}`, () => {
        const { NODE_OPTIONS, NODE_PRESERVE_SYMLINKS, ...inherited } = process.env
        const options = { cwd: root, env: { ...inherited, ...variables }, encoding: 'utf8' }
        const { status, stdout, stderr } = spawnSync(node.path, ['--expose-internals', ...flags, 'ask.js'], options)
        assert.equal(status, 0, stderr)
        const [ours, nodes] = JSON.parse(stdout)
        assert.deepEqual(ours, nodes)
      })
    }
  })
}
