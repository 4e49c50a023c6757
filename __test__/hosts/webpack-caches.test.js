// A change on disk reaches the bundle: in watch mode, and in a later run that starts from webpack's cache on disk.
'use strict'

const assert = require('node:assert/strict')
const { EventEmitter, on } = require('node:events')
const fs = require('node:fs')
const { test } = require('node:test')
const { App, requireHost, says, tsconfig } = require('./webpack-project.js')

const paths = (folder, more) => tsconfig({ '@/*': ['./first/*', `./${folder}/*`], ...more })
const color = (name) => `.a { color: ${name} }`

const makeApp = () => new App({
  'tsconfig.json': { extends: './base.json' },
  'base.json': paths('one'),
  'src/main.ts': `import a from '@/a'
    import b from '@/b.js'
    import mailer from 'mailer'
    import css from './main.scss'
    export default [a, b, mailer, /color: (\\w+)/.exec(css)[1]].join(' ')`,
  'src/main.scss': '@use "@/theme";',
  'node_modules/mailer/package.json': { name: 'mailer', version: '1.0.0' },
  'node_modules/mailer/index.js': says('package'),
  'first/': '',
  'stub.ts': says('stub'),
  ...Object.fromEntries(['one', 'two'].flatMap((folder) => [
    [`${folder}/a.ts`, says(folder)],
    [`${folder}/b.ts`, says(folder)],
    [`${folder}/_theme.scss`, color(folder)],
  ])),
})

const use = [{ loader: 'css-loader', options: { exportType: 'string' } }, 'sass-loader']
const CONFIG = {
  experiments: { typescript: false },
  module: { rules: [{ test: /\.scss$/, use }] },
}

/** Each change, and what the bundle exports after it. No importer is ever touched. */
const STEPS = [
  [() => {}, 'one one package one'],
  [(app) => app.write({ 'first/a.ts': says('first') }), 'first one package one'],
  [(app) => app.write({ 'first/b.ts': says('first') }), 'first first package one'],
  [(app) => ['a', 'b'].forEach((name) => fs.rmSync(app.path(`first/${name}.ts`))), 'one one package one'],
  [(app) => app.write({ 'base.json': paths('two') }), 'two two package two'],
  [(app) => app.write({ 'base.json': paths('two', { mailer: ['./stub.ts'] }) }), 'two two stub two'],
  [(app) => app.write({ 'src/tsconfig.json': tsconfig({ '@/*': ['../one/*'] }) }), 'one one package one'],
]

/** webpack distrusts what it has cached about a file that is only moments old, which would hide a stale answer. */
function backdate(app, step) {
  const time = new Date(Date.now() - 600_000 + step * 30_000)
  for (const name of fs.readdirSync(app.path(), { recursive: true })) {
    const isNew = fs.statSync(app.path(name)).mtimeMs > Date.now() - 60_000
    if (isNew && !/^(?:cache|out)\b/.test(name)) fs.utimesSync(app.path(name), time, time)
  }
}

test('watch mode', { timeout: 300_000 }, async (t) => {
  const app = makeApp()
  backdate(app, 0)
  const builds = new EventEmitter()
  const outcomes = on(builds, 'outcome', { signal: t.signal })
  const watching = requireHost('webpack')(app.config(CONFIG)).watch({ aggregateTimeout: 20 }, (error, stats) => {
    if (error) builds.emit('error', error)
    else builds.emit('outcome', app.outcomeOf(stats))
  })
  t.after(() => new Promise((resolve) => watching.close(resolve)))
  for (const [change, expected] of STEPS) {
    change(app)
    t.diagnostic(`waiting for: ${expected}`)
    // One change may start several builds.
    while ((await outcomes.next()).value[0].value !== expected);
  }
})

test('the filesystem cache', async () => {
  const app = makeApp()
  const config = { ...CONFIG, cache: { type: 'filesystem', cacheDirectory: app.path('cache') } }
  for (const [step, [change, expected]] of STEPS.entries()) {
    change(app)
    backdate(app, step)
    const { value, errors, modules } = await app.build(config)
    assert.deepEqual({ step, value, errors }, { step, value: expected, errors: [] })
    assert.equal(modules.find(({ name }) => name === './src/main.ts').built, step === 0, 'the importer is cached')
  }
})
