// resolvent on runtimes other than Node.js.
'use strict'

const assert = require('node:assert/strict')
const fs = require('node:fs')
const { test } = require('node:test')
const { run } = require('../../scripts/run.js')
const { unpackInto } = require('../support/tarball.js')
const { makeTree } = require('../support/tree.js')
const { bun, deno } = require('./tools.js')

const project = makeTree({
  'package.json': { type: 'commonjs', dependencies: { resolvent: '*' } },
  'smoke.js': fs.readFileSync(require.resolve('../../scripts/smoke.js')),
  'named.mjs': `
    import { resolveSync } from 'resolvent'
    console.log(resolveSync('./smoke', import.meta.url).type)`,
})
unpackInto(project)

const RUNTIMES = {
  'Node.js': { path: process.execPath, args: [] },
  Bun: { ...bun, args: ['--no-install'] },
  // Reading, the environment and native code are what resolvent needs. The smoke test also writes a project.
  Deno: { ...deno, args: ['run', '--cached-only', '--allow-read', '--allow-env', '--allow-ffi', '--allow-write'] },
}

for (const [name, { path: program, args, skip }] of Object.entries(RUNTIMES)) {
  const env = { ...process.env, DENO_DIR: makeTree(), DENO_NO_UPDATE_CHECK: '1', DO_NOT_TRACK: '1', NO_COLOR: '1' }
  const output = (...more) => run(program, [...args, ...more], { cwd: project, env, stdio: 'pipe' }).trim()

  test(`the library and the command run on ${name}`, { skip }, () => {
    assert.equal(output('smoke.js'), 'ok')
    assert.equal(output('named.mjs'), 'file')
    assert.match(output('node_modules/resolvent/lib/cli/bin.js', 'resolve', './smoke', '--from', 'a.js'), /smoke\.js$/)
  })
}
