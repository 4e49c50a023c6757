'use strict'

const path = require('node:path')
const { PROJECT_FLAGS, REQUEST_FLAGS, onlySpecifier } = require('./flags.js')
const { printHint, targetOf } = require('./results.js')
const { join, shorten } = require('./terminal.js')

/**
 * @typedef {import('./terminal.js').Terminal} Terminal
 * @typedef {import('../../index.js').Explanation} Explanation
 * @typedef {Explanation & { name: string, format?: string, isAmbient?: boolean }} Answer
 */

const LABELS = { nodeImport: 'Node import', nodeRequire: 'Node require', typescript: 'TypeScript', bundler: 'Bundler' }

/** @type {Record<string, string>} */
const FORMATS = {
  module: 'ESM',
  commonjs: 'CommonJS',
  'module-typescript': 'ESM',
  'commonjs-typescript': 'CommonJS',
  json: 'JSON',
  addon: 'addon',
  wasm: 'WebAssembly',
}

/** @param {string} specifier @param {string} from @param {any} options @returns {Answer[]} */
function askEveryone(specifier, from, { kind, ...options }) {
  const bundler = new (require('../index.js').Resolver)(options)
  const node = bundler.withOptions({ mode: 'node' })
  /** @type {(name: string, resolver: typeof node, kind?: import('../../index.js').Kind) => Answer} */
  const ask = (name, resolver, kind) => {
    const explanation = resolver.explain(specifier, from, kind)
    const file = explanation.resolution.path
    return { name, format: file && resolver.formatOf(file), ...explanation }
  }
  const nodeImport = ask('nodeImport', node, 'import')
  const typescript = ask('typescript', bundler.withOptions({ mode: 'typescript' }), kind)
  if (nodeImport.resolution.type === 'builtin' && typescript.resolution.type === 'error') {
    Object.assign(typescript, { isAmbient: true, hints: [] })
  }
  return [nodeImport, ask('nodeRequire', node, 'require'), typescript, ask('bundler', bundler, kind)]
}

/** The versions and the config behind the answers. @param {Answer[]} answers @param {string} nodeVersion */
function settingsOf(answers, nodeVersion) {
  const steps = answers.find(({ name }) => name === 'typescript')?.steps.filter(({ kind }) => kind === 'config') ?? []
  return [`Node ${nodeVersion}`, ...steps.map(({ message, path: file }) => file ?? message).reverse()].join(' · ')
}

/** @param {Answer} answer */
const labelOf = ({ name }) => LABELS[/** @type {keyof LABELS} */ (name)]

/** @param {Answer} answer */
const hasFailed = ({ resolution, isAmbient }) => resolution.type === 'error' && !isAmbient

/**
 * @param {Terminal} out
 * @param {Answer} answer
 * @param {string} from
 * @param {Set<string>} given The reasons for failure printed so far.
 */
function printAnswer(out, answer, from, given) {
  const { resolution, format } = answer
  const lead = join('  ', hasFailed(answer) ? out.red('✗') : out.green('✓'), ' ', labelOf(answer).padEnd(14))
  if (answer.isAmbient) return out.line`${lead}${out.dim('a builtin, which @types/node declares')}`
  if (resolution.type === 'error') {
    // The heading has already named the request.
    const at = resolution.message.indexOf(`${from}: `)
    const reason = at < 0 ? resolution.message : resolution.message.slice(at + from.length + 2)
    const head = join(lead, out.red(resolution.code), '  ')
    const text = shorten(reason)
    const isRepeated = given.has(text)
    given.add(text)
    if (head.width + text.length <= Math.min(out.width, 100)) return out.line`${head}${out.dim(text)}`
    out.line`${head}${out.dim(isRepeated ? 'as above' : '')}`
    return isRepeated ? undefined : out.paragraph(' '.repeat(lead.width), text, out.dim)
  }
  const suffix = (resolution.type === 'file' && resolution.suffix) || ''
  const note = resolution.type === 'file' ? FORMATS[format ?? ''] ?? '' : resolution.type
  const target = shorten(targetOf(resolution)) + suffix
  out.line`${lead}${target}${target && note && ' '}${out.dim(note && `(${note})`)}`
}

/** A hint that several give is shown once, under all their names. @param {Terminal} out @param {Answer[]} answers */
function printHints(out, answers) {
  /** @type {Map<string, { hint: Explanation['hints'][number], labels: string[] }>} */
  const distinct = new Map()
  for (const answer of answers) {
    for (const hint of answer.hints) {
      const key = JSON.stringify(hint)
      distinct.set(key, { hint, labels: [...distinct.get(key)?.labels ?? [], labelOf(answer)] })
    }
  }
  let heading = ''
  for (const { hint, labels } of distinct.values()) {
    const names = labels.length === answers.length ? 'All four' : labels.join(', ')
    if (names !== heading) out.line`\n  ${out.bold(names)}`
    heading = names
    printHint(out, '    ', hint)
  }
}

/** @param {Terminal} out @param {Answer} answer */
function printSteps(out, answer) {
  out.line`\n  ${out.bold(`Steps of ${labelOf(answer)}`)}`
  for (const { kind, message, path: file } of answer.steps) {
    // The first column has said the kind already.
    const rest = message.replace(new RegExp(`^${kind}:? `), '')
    const text = shorten(file && !message.includes(file) ? `${rest} ${file}` : rest)
    const style = kind === 'found' ? out.green : kind === 'missing' ? out.dim : undefined
    out.paragraph(out.dim(`    ${kind.padEnd(11)}`), text, style)
  }
}

/** @type {import('./main.js').Command} */
module.exports = {
  operands: '<specifier>',
  summary: 'Compare Node, TypeScript and a bundler',
  details: 'Shows what each of them gets, then hints. The exit code is 1 if any of them fails.',
  flags: {
    from: REQUEST_FLAGS.from,
    kind: { value: 'name', help: 'import or require, for TypeScript and the bundler' },
    trace: { help: 'Show every rule applied and file tried' },
    ...PROJECT_FLAGS,
  },
  run(operands, { from = process.cwd() + path.sep, trace, ...options }) {
    const specifier = onlySpecifier(operands)
    const answers = askEveryone(specifier, from, options)
    const results = answers.map(({ name, steps, dependencies, ...rest }) => [
      name,
      trace ? { ...rest, steps, dependencies } : rest,
    ])
    return {
      isFine: !answers.some(hasFailed),
      json: { specifier, importer: from, ...Object.fromEntries(results) },
      print(out) {
        out.line`${out.bold(`'${specifier}'`)} from ${out.cyan(shorten(from))}`
        out.paragraph('', shorten(settingsOf(answers, options.nodeVersion ?? process.versions.node)), out.dim)
        out.line``
        const given = new Set()
        for (const answer of answers) printAnswer(out, answer, from, given)
        printHints(out, answers)
        if (trace) for (const answer of answers) printSteps(out, answer)
      },
    }
  },
}
