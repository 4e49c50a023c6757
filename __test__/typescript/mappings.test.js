'use strict'

const { RESOLUTIONS, likeTsc } = require('../support/authorities/typescript.js')
const { MAPPINGS } = require('../support/mapping-cases.js')

for (const [title, table] of Object.entries(MAPPINGS)) {
  // Only the later algorithms read the `exports` and `imports` that lead into outDir.
  likeTsc(title, { ...table, variants: table.compilerOptions.outDir ? RESOLUTIONS.slice(2) : RESOLUTIONS })
}
