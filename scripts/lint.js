// Checks the JavaScript: ESLint on all of it, and the types of lib/.
// Usage: npm run lint -- [ESLint's arguments, such as --fix or a path]
'use strict'

const path = require('node:path')
const { install } = require('./npm.js')
const { ROOT, main, run } = require('./run.js')

main(() => {
  install(path.join(ROOT, '__test__'))
  // Named, or ESLint would load the example's config too.
  const flags = ['--config=eslint.config.js', '--max-warnings=0']
  run(process.execPath, ['__test__/node_modules/eslint/bin/eslint.js', ...flags, ...process.argv.slice(2)])
  run(process.execPath, ['__test__/node_modules/ts6/bin/tsc', '--project', 'tsconfig.json'])
})
