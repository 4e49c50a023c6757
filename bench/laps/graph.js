// Builds one project's graph and asks it questions. Prints the times and the peak of memory.
// Usage: graph.js <folder> <a file that is part of the one cycle>
'use strict'

const { entryFile } = require('../lib/places.js')

async function measure(root, file) {
  const before = process.memoryUsage.rss()
  const start = performance.now()
  const graph = await require(entryFile('resolvent')).importGraph(root)
  const cycles = graph.cycles()
  const milliseconds = performance.now() - start
  const megabytes = (process.resourceUsage().maxRSS * 1024 - before) / 2 ** 20

  const timed = (work) => {
    const begun = performance.now()
    work()
    return performance.now() - begun
  }
  const affected = timed(() => graph.affectedBy([file]))
  const edit = timed(() => {
    graph.invalidate(file)
    graph.cycles()
  })
  const wrong = Number(cycles.length !== 1 || !cycles[0].files.includes(file))
  return { milliseconds, megabytes, affected, edit, files: graph.files().length, wrong, example: cycles[0] }
}

measure(process.argv[2], process.argv[3]).then((figures) => console.log(JSON.stringify(figures)))
