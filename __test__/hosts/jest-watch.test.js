// Real watch mode. With --runInBand one process, and so one resolver, lives through every run.
'use strict'

const assert = require('node:assert/strict')
const { spawn } = require('node:child_process')
const { once } = require('node:events')
const fs = require('node:fs')
const readline = require('node:readline')
const { test } = require('node:test')
const { Project } = require('./support.js')

/** Prints one line a run: what the test's `require` gave. */
const REPORTER = `module.exports = class {
  onRunComplete(_, { testResults }) {
    console.log('\\nRUN ' + (testResults[0]?.testResults[0]?.title ?? 'nothing'))
  }
}`

const TEST = `let value
try { value = require('@/value.js') } catch (error) { value = error.code }
test(value, () => {})`

const tsconfig = (folder) => ({ compilerOptions: { paths: { '@/*': ['./first/*', `./${folder}/*`] } } })
const says = (value) => `module.exports = '${value}'`

for (const host of ['jest29', 'jest30']) {
  test(`${host} --watchAll follows new, shadowing and deleted files, and edits to the tsconfig`, async (t) => {
    const project = new Project(host).write({
      'app/package.json': { jest: { resolver: 'resolvent/jest', transform: {}, reporters: ['./reporter.js'] } },
      'app/tsconfig.json': { extends: './base.json' },
      'app/base.json': tsconfig('src'),
      'app/reporter.js': REPORTER,
      'app/a.test.js': TEST,
      'app/first/': '',
      'app/src/': '',
      'app/other/value.ts': says('other'),
    })
    const args = ['--watchAll', '--runInBand', '--no-watchman', '--cacheDirectory', project.path('cache')]
    const jest = spawn(process.execPath, [project.path('node_modules/jest/bin/jest.js'), ...args], {
      cwd: project.path('app'),
      env: project.env(),
      stdio: ['pipe', 'pipe', 'inherit'],
      timeout: 120_000,
    })
    const closed = once(jest, 'close')
    t.after(() => jest.kill() && closed)
    const lines = readline.createInterface({ input: jest.stdout })[Symbol.asyncIterator]()

    /** One change may start several runs. */
    async function untilRunGives(expected) {
      const seen = []
      for (let line; !(line = await lines.next()).done;) {
        if (line.value === `RUN ${expected}`) return
        seen.push(line.value)
      }
      assert.fail(`No run gave '${expected}':\n${seen.join('\n')}`)
    }

    await untilRunGives('MODULE_NOT_FOUND')
    project.write({ 'app/src/value.ts': says('new') })
    await untilRunGives('new')
    project.write({ 'app/first/value.ts': says('shadowing') })
    await untilRunGives('shadowing')
    fs.rmSync(project.path('app/first/value.ts'))
    await untilRunGives('new')
    project.write({ 'app/base.json': tsconfig('other') })
    await untilRunGives('other')
  })
}
