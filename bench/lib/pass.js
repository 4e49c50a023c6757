// Passes over a workload, inside a lap's own process.
'use strict'

const STYLES = {
  sync: (contender, requests) => requests.map(contender.sync),
  async: (contender, requests) => Promise.all(requests.map(contender.async)),
  batch: (contender, requests) => contender.batch(requests),
  async serial(contender, requests) {
    const answers = []
    for (const request of requests) answers.push(await contender.async(request))
    return answers
  },
}

/** Resolves every request and, once the clock has stopped, compares the answers with the expected ones. */
async function timedPass(contender, style, requests) {
  const start = performance.now()
  const answers = await STYLES[style](contender, requests)
  const ms = performance.now() - start
  const mistakes = requests.flatMap((request, index) =>
    answers[index] === request.expected ? [] : { ...request, answer: answers[index] })
  return { ms, wrong: mistakes.length, example: mistakes[0] }
}

/** Hands a lap's figures to the process that started it. */
function report(figures) {
  process.stdout.write(JSON.stringify(figures), () => process.exit())
}

module.exports = { report, timedPass }
