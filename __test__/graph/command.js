'use strict'

const { spawnSync } = require('node:child_process')
const path = require('node:path')

const BIN = path.join(__dirname, '../../lib/cli/bin.js')

/** Runs the command in a folder. Arguments are an array, or a text with spaces between them. */
function resolvent(cwd, args, env = {}) {
  const list = Array.isArray(args) ? args : args.split(' ')
  return spawnSync(process.execPath, [BIN, ...list], { cwd, encoding: 'utf8', env: { ...process.env, ...env } })
}

module.exports = { resolvent }
