// Jest drops whatever a resolver throws, so faults in the set-up are printed: once, however many workers meet them.
'use strict'

const fs = require('node:fs')
const path = require('node:path')

/** Jest's main process loads the resolver first, and its workers inherit this name for a folder of claims. */
const VARIABLE = 'RESOLVENT_JEST_RUN'

const isFirst = !process.env[VARIABLE]
const run = (process.env[VARIABLE] ||= `${process.pid}-${Math.random().toString(36).slice(2)}`)
const claims = () => path.join(require('node:os').tmpdir(), `resolvent-jest-${path.basename(run)}`)

if (isFirst) {
  process.once('exit', () => {
    if (fs.existsSync(claims())) fs.rmSync(claims(), { recursive: true, force: true })
  })
}

/** @type {Set<string>} */
const seen = new Set()

/** @param {string} message */
function warnOnce(message) {
  if (seen.has(message)) return
  seen.add(message)
  if (claim(message)) process.stderr.write(`${message.replace(/^(resolvent: )?/, 'resolvent: ')}\n`)
}

/**
 * False if another process came first. Where the temp folder is unusable, repeating is better than silence.
 * @param {string} message
 */
function claim(message) {
  const name = require('node:crypto').createHash('sha256').update(message).digest('hex')
  try {
    fs.mkdirSync(claims(), { recursive: true, mode: 0o700 })
    fs.writeFileSync(path.join(claims(), name), '', { flag: 'wx' })
    return true
  } catch (error) {
    const { code, syscall } = /** @type {NodeJS.ErrnoException} */ (error)
    return code !== 'EEXIST' || syscall !== 'open'
  }
}

module.exports = { warnOnce }
