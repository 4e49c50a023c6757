// Checks one project, and prints the time, the peak of memory and what was found.
// Usage: check.js <entry file of resolvent> <folder>
'use strict'

const [entry, root] = process.argv.slice(2)
const before = process.memoryUsage.rss()
const start = performance.now()
require(entry).check(root).then(({ files, imports, problems }) => {
  const milliseconds = performance.now() - start
  const megabytes = (process.resourceUsage().maxRSS * 1024 - before) / 2 ** 20
  // The generated app is sound, so each problem is a wrong answer.
  console.log(JSON.stringify({ milliseconds, megabytes, files, imports, wrong: problems.length, example: problems[0] }))
})
