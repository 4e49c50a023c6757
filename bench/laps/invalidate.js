// One lap of changing a file and resolving everything again.
// Usage: invalidate.js <workload file> <file to edit> <package.json to edit>
'use strict'

const fs = require('node:fs')
const path = require('node:path')
const { CONTENDERS } = require('../lib/contenders.js')
const { report, timedPass } = require('../lib/pass.js')

async function lap([workload, source, manifest]) {
  const text = fs.readFileSync(workload, 'utf8')
  const { resolvent } = CONTENDERS
  const contender = resolvent.start(require(resolvent.entry()), JSON.parse(text).job)
  const figures = { wrong: 0 }

  async function measure(name, notify) {
    const { requests } = JSON.parse(text)
    globalThis.gc()
    const start = performance.now()
    notify?.()
    const notifying = performance.now() - start
    const { ms, wrong, example } = await timedPass(contender, 'sync', requests)
    figures[name] = notifying + ms
    figures.wrong += wrong
    figures.example ??= example
  }

  /** Appends a line break, which changes no answer, and afterwards puts things back as they were. */
  async function measureChange(name, file) {
    const original = fs.existsSync(file) && fs.readFileSync(file)
    fs.appendFileSync(file, '\n')
    try {
      await measure(name, () => contender.resolver.invalidate(file))
    } finally {
      if (original) fs.writeFileSync(file, original)
      else fs.rmSync(file)
    }
    contender.resolver.invalidate(file)
    await timedPass(contender, 'sync', JSON.parse(text).requests)
  }

  await measure('cold')
  await measure('unchanged')
  await measureChange('edited', source)
  await measureChange('created', path.join(path.dirname(source), 'created-by-the-benchmark.js'))
  await measureChange('manifest', manifest)
  await measure('refresh', () => contender.resolver.refresh())
  return figures
}

lap(process.argv.slice(2)).then(report)
