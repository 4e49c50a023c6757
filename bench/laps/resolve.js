// One lap of one contender. Usage: resolve.js <workload file> <contender> <style> [again]
'use strict'

const fs = require('node:fs')
const { CONTENDERS } = require('../lib/contenders.js')
const { report, timedPass } = require('../lib/pass.js')

function residentMegabytes() {
  globalThis.gc()
  return process.memoryUsage.rss() / 2 ** 20
}

async function lap([file, name, style, again]) {
  const read = () => JSON.parse(fs.readFileSync(file, 'utf8'))
  const { job, requests } = read()
  // Equal strings but not the same ones, as when a tool parses its files anew.
  const repeated = again && read().requests
  const entry = CONTENDERS[name].entry()

  const before = residentMegabytes()
  const start = performance.now()
  const contender = CONTENDERS[name].start(require(entry), job)
  const load = performance.now() - start
  const first = await timedPass(contender, style, requests)
  const megabytes = residentMegabytes() - before
  const second = repeated && await timedPass(contender, style, repeated)

  const { wrong, example } = second?.wrong > first.wrong ? second : first
  return { cold: load + first.ms, pass: first.ms, again: second?.ms, megabytes, wrong, example }
}

lap(process.argv.slice(2)).then(report)
