// Picks the command, and turns its outcome into output and an exit code.
'use strict'

const { UsageError, describeFlags, parse, withCommonFlags } = require('./flags.js')
const { Terminal, toJson } = require('./terminal.js')

/**
 * @typedef {object} Outcome
 * @property {boolean} isFine
 * @property {unknown} json What `--json` prints.
 * @property {(out: Terminal, err: Terminal) => void} print
 *
 * @typedef {object} Command
 * @property {string} operands
 * @property {string} summary
 * @property {string} details
 * @property {import('./flags.js').Flags} flags
 * @property {(args: string[]) => string[]} [translate] Turns another tool's flags into its own.
 * @property {(operands: string[], options: any, err: Terminal, isJson: boolean) => Outcome | Promise<Outcome>} run
 */

/** A run needs only its own command, so each is loaded on demand. @type {Map<string, () => Command>} */
const COMMANDS = new Map([
  ['resolve', () => require('./resolve.js')],
  ['why', () => require('./why.js')],
  ['check', () => require('./check.js')],
  ['check-package', () => require('./check-package.js')],
  ['cycles', () => require('./cycles.js')],
  ['affected', () => require('./affected.js')],
  ['graph', () => require('./graph.js')],
  ['rewrite', () => require('./rewrite.js')],
])

const [FINE, PROBLEMS, MISUSE] = [0, 1, 2]

/** @param {Terminal} out */
function printOverview(out) {
  out.line`${out.bold('Usage:')} resolvent <command> [options]\n`
  out.table([...COMMANDS].map(([name, load]) => [`${name} ${load().operands}`, load().summary]))
  out.line``
  out.table(describeFlags(withCommonFlags()))
  out.line`\nExit code: 0 fine, 1 problems found, 2 misuse. For more, run resolvent <command> --help.`
}

/** @param {Terminal} out @param {string} name @param {Command} command */
function printHelp(out, name, command) {
  out.line`${out.bold('Usage:')} resolvent ${name} ${command.operands} [options]\n`
  out.paragraph('', `${command.summary}. ${command.details}`)
  out.line``
  out.table(describeFlags(withCommonFlags(command.flags)))
}

/** @param {string[]} args @param {Terminal} out @param {Terminal} err */
async function dispatch(args, out, err) {
  const at = args.findIndex((arg) => !arg.startsWith('-'))
  const name = args[at]
  if (name === 'help') return dispatch([...args.toSpliced(at, 1), '--help'], out, err)
  const command = COMMANDS.get(name)?.()
  if (name !== undefined && !command) {
    throw new UsageError(`Unknown command '${name}'. The commands are ${[...COMMANDS.keys()].join(', ')}.`)
  }
  const given = command ? args.toSpliced(at, 1) : args
  const { operands, options } = parse(command?.translate?.(given) ?? given, withCommonFlags(command?.flags))
  const { help, version, json, ...rest } = options
  if (version) {
    const current = require('../../package.json').version
    out.write(json ? toJson({ version: current }) : `${current}\n`)
    return FINE
  }
  if (!command) {
    printOverview(help ? out : err)
    return help ? FINE : MISUSE
  }
  if (help) {
    printHelp(out, name, command)
    return FINE
  }
  const outcome = await command.run(operands, rest, err, Boolean(json))
  if (json) out.write(toJson(outcome.json))
  else outcome.print(out, err)
  return outcome.isFine ? FINE : PROBLEMS
}

/** @param {string[]} args @returns {Promise<number>} the exit code */
async function main(args) {
  const [out, err] = [new Terminal(process.stdout), new Terminal(process.stderr)]
  try {
    return await dispatch(args, out, err)
  } catch (error) {
    // The library throws only when it is misused or cannot load. Neither may pass for "problems found".
    const message = error instanceof Error ? Reflect.get(error, 'flaw') ?? error.message : String(error)
    err.line`${err.red('resolvent:')} ${message}`
    if (error instanceof UsageError) err.line`Run with --help to see the usage.`
    return MISUSE
  }
}

module.exports = { main }
