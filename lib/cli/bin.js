#!/usr/bin/env node
'use strict'

// A reader such as `head` may close the pipe early, which is no failure.
process.stdout.on('error', (/** @type {NodeJS.ErrnoException} */ error) => {
  if (error.code !== 'EPIPE') throw error
})

require('./main.js').main(process.argv.slice(2)).then((code) => {
  process.exitCode = code
})
