// The requests to resolve, each with the answer that Node or TypeScript gives.
'use strict'

const { createHash } = require('node:crypto')
const fs = require('node:fs')
const path = require('node:path')
const ts = require('typescript')
const { App } = require('./app.js')
const { nodeResolver, typescriptResolver } = require('./authorities.js')
const { BENCH, GENERATED } = require('./places.js')

const APP_FILES = 3000
/** Anything larger is a bundle: slow to parse, with few imports. */
const LARGEST_SOURCE = 200_000

function request(specifier, importer, kind, authority) {
  const asked = { specifier, importer, directory: path.dirname(importer), kind }
  return { ...asked, expected: authority(asked) }
}

/** The distinct `[specifier, kind]` pairs of a source file. */
function importsOf(file) {
  const found = new Map()
  const add = (literal, kind) => {
    if (literal?.text && ts.isStringLiteralLike(literal)) found.set(`${kind} ${literal.text}`, [literal.text, kind])
  }
  const visit = (node) => {
    if (ts.isImportDeclaration(node) || ts.isExportDeclaration(node)) add(node.moduleSpecifier, 'import')
    if (ts.isExternalModuleReference(node)) add(node.expression, 'require')
    if (ts.isCallExpression(node)) {
      if (node.expression.kind === ts.SyntaxKind.ImportKeyword) add(node.arguments[0], 'import')
      if (node.expression.escapedText === 'require') add(node.arguments[0], 'require')
    }
    ts.forEachChild(node, visit)
  }
  visit(ts.createSourceFile(file, fs.readFileSync(file, 'utf8'), ts.ScriptTarget.Latest))
  return [...found.values()]
}

/** What the installed files of one sort import. Kept between runs, since parsing them all is slow. */
function installedRequests(name, pattern, authority) {
  const inputs = [path.join(BENCH, 'package-lock.json'), __filename, require.resolve('./authorities.js')]
  const hash = createHash('sha256').update([process.version, BENCH, ...inputs.map((f) => fs.readFileSync(f))].join())
  const saved = path.join(GENERATED, `${name}-${hash.digest('hex').slice(0, 12)}.json`)
  if (!fs.existsSync(saved)) {
    console.error(`Collecting the ${name} workload`)
    const modules = path.join(BENCH, 'node_modules')
    const requests = fs.readdirSync(modules, { recursive: true }).sort()
      .filter((file) => pattern.test(file) && !file.startsWith('.'))
      .map((file) => path.join(modules, file))
      .filter((file) => fs.statSync(file).isFile() && fs.statSync(file).size <= LARGEST_SOURCE)
      .flatMap((file) => importsOf(file).map(([specifier, kind]) => request(specifier, file, kind, authority)))
    fs.writeFileSync(`${saved}.partial`, JSON.stringify(requests))
    fs.renameSync(`${saved}.partial`, saved)
  }
  return JSON.parse(fs.readFileSync(saved, 'utf8'))
}

/** At most `limit` of the items, evenly spaced. */
function sample(items, limit) {
  const length = Math.min(items.length, Math.ceil(limit))
  return Array.from({ length }, (_, index) => items[Math.floor((index * items.length) / length)])
}

/** Each takes the factor on its size, and returns `{ description, job, requests }`. */
const WORKLOADS = {
  node(size) {
    const requests = installedRequests('node', /\.[cm]?js$/, nodeResolver())
    return {
      description: 'the JavaScript of real packages',
      job: { options: { mode: 'node' } },
      requests: sample(requests, requests.length * size),
    }
  },

  typescript(size) {
    const configFile = path.join(GENERATED, 'tsconfig.declarations.json')
    fs.writeFileSync(configFile, JSON.stringify({ compilerOptions: { module: 'esnext', moduleResolution: 'bundler' } }))
    const requests = installedRequests('typescript', /\.d\.[cm]?ts$/, typescriptResolver(ts, configFile))
    return {
      description: 'the declaration files of real packages',
      job: { options: { mode: 'typescript', tsconfig: configFile, typescriptVersion: ts.version }, configFile },
      requests: sample(requests, requests.length * size),
    }
  },

  bundler(size) {
    const files = Math.round(APP_FILES * size)
    const app = new App(`app-${files}`, files)
    const [node, compiler] = [nodeResolver(), typescriptResolver(ts, app.tsconfig)]
    // For a package the compiler names declarations, and what a bundler loads is what Node would.
    const authority = (asked) => (/^(\.|@\/)/.test(asked.specifier) ? compiler(asked) : node(asked))
    return {
      description: 'a generated TypeScript app with tsconfig `paths` and real packages',
      job: { options: { mode: 'bundler' }, configFile: app.tsconfig },
      requests: [...app.modules.values()].flatMap(({ file, specifiers }) =>
        specifiers.map((specifier) => request(specifier, file, 'import', authority))),
    }
  },
}

const importerCount = (requests) => new Set(requests.map(({ importer }) => importer)).size

module.exports = { WORKLOADS, importerCount, sample }
