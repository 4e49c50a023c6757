// Draws the cold pass of the three workloads.
'use strict'

const fs = require('node:fs')
const path = require('node:path')
const { ROOT, ScriptError } = require('../../scripts/run.js')
const { GENERATED } = require('../lib/places.js')
const { count, figure, ratio } = require('../lib/table.js')

const TITLES = {
  node: 'Node.js rules, real packages',
  typescript: 'TypeScript rules, real packages',
  bundler: 'Bundler rules with tsconfig paths, a generated app',
}
const WIDTH = 720
const BARS_LEFT = 130
const LONGEST_BAR = 460
const ROW = 22

// Mid tones, legible on white and on near-black alike: an image cannot know the theme of the page around it.
const INK = '#737b85'
const ACCENT = '#2f81f7'

function readResults(mode) {
  const file = path.join(GENERATED, `results-${mode}.json`)
  if (!fs.existsSync(file)) throw new ScriptError(`The chart needs the results of \`npm run bench -- ${mode}\`.`)
  return JSON.parse(fs.readFileSync(file, 'utf8'))
}

/** Returns the SVG of each row: a heading, the bars from fastest to slowest, and a gap. */
function panel(mode) {
  const { requests, results } = readResults(mode)
  const times = Object.entries(results).map(([name, { cold }]) => [name, cold]).sort((a, b) => a[1] - b[1])
  const bars = times.map(([name, time]) => {
    const length = Math.max(1, Math.round((LONGEST_BAR * time) / times.at(-1)[1]))
    const isOurs = name === 'resolvent'
    const comparison = isOurs ? '' : ` (${ratio(time, results.resolvent.cold)})`
    return `<g${isOurs ? ` fill="${ACCENT}" font-weight="600"` : ''}>`
      + `<text x="${BARS_LEFT - 8}" text-anchor="end">${name}</text>`
      + `<rect x="${BARS_LEFT}" y="-12" width="${length}" height="15" rx="2"${isOurs ? '' : ' opacity="0.6"'}/>`
      + `<text x="${BARS_LEFT + length + 8}">${figure(time)} ms${comparison}</text></g>`
  })
  return [`<text><tspan font-weight="600">${TITLES[mode]}</tspan>: ${count(requests)} requests</text>`, ...bars, '']
}

function chart() {
  const caption = 'Time to load the resolver and answer every request once, in a fresh process. Shorter is better.'
  const rows = [...Object.keys(TITLES).flatMap(panel), `<text>${caption}</text>`]
  const height = rows.length * ROW + 4
  const svg = [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${height}" viewBox="0 0 ${WIDTH} ${height}"`,
    `  role="img" fill="${INK}" font-family="system-ui, Helvetica, Arial, sans-serif" font-size="13">`,
    `<title>${caption}</title>`,
    ...rows.flatMap((row, index) => (row ? `<g transform="translate(4 ${16 + index * ROW})">${row}</g>` : [])),
    '</svg>\n',
  ]
  fs.writeFileSync(path.join(ROOT, 'docs', 'speed.svg'), svg.join('\n'))
  console.error('Wrote docs/speed.svg')
}

module.exports = { chart }
