// One lap of one contender. Usage: resolve.js <workload file> <contender> <style> [again]
'use strict'

const fs = require('node:fs')
const { setTimeout } = require('node:timers/promises')
const { CONTENDERS } = require('../lib/contenders.js')
const { report, timedPass } = require('../lib/pass.js')

async function residentMegabytes() {
  // V8 hands freed pages back on another thread, a little after the collection.
  for (let round = 0; round < 2; round += 1) {
    globalThis.gc()
    await setTimeout(15)
  }
  return process.memoryUsage.rss() / 2 ** 20
}

async function lap([file, name, style, again]) {
  const read = () => JSON.parse(fs.readFileSync(file, 'utf8'))
  const { job, requests } = read()
  // Equal strings but not the same ones, as when a tool parses its files anew.
  const repeated = again && read().requests
  const entry = CONTENDERS[name].entry()

  const before = await residentMegabytes()
  const start = performance.now()
  const contender = CONTENDERS[name].start(require(entry), job)
  const load = performance.now() - start
  const first = await timedPass(contender, style, requests)
  const megabytes = await residentMegabytes() - before
  const second = repeated && await timedPass(contender, style, repeated)

  const { wrong, example } = second?.wrong > first.wrong ? second : first
  return { cold: load + first.ms, pass: first.ms, again: second?.ms, megabytes, wrong, example }
}

lap(process.argv.slice(2)).then(report)
