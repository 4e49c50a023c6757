// The resolvers in the race, each set up as well as its options allow.
// `start(job)` loads one and returns a function for each style of call it offers. A job is resolvent's options,
// and `configFile`, the tsconfig that the others are handed and resolvent has to find.
'use strict'

const fs = require('node:fs')
const { isBuiltin } = require('node:module')
const { builtinId, nodeResolver, typescriptResolver } = require('./authorities.js')
const { entryFile } = require('./places.js')

const answerOf = (result) => result.path ?? result.id ?? result.url ?? null

function startResolvent({ Resolver }, { options }) {
  const resolver = new Resolver(options)
  return {
    resolver,
    sync: ({ specifier, importer, kind }) => answerOf(resolver.resolveSync(specifier, importer, kind)),
    async: ({ specifier, importer, kind }) => resolver.resolve(specifier, importer, kind).then(answerOf),
    batch: (requests) => resolver.resolveManySync(requests).map(answerOf),
  }
}

/** The three peers all take webpack's options. */
function peerOptions({ options, configFile }, kind) {
  if (options.mode === 'node') {
    const conditionNames = ['node', kind, 'module-sync', 'node-addons']
    return { conditionNames, extensions: ['.js', '.json', '.node'], fullySpecified: kind === 'import' }
  }
  if (options.mode === 'typescript') {
    return { conditionNames: ['types', kind], typesVersions: options.typescriptVersion, tsconfig: { configFile } }
  }
  return {
    conditionNames: ['node', kind],
    extensions: ['.ts', '.tsx', '.js', '.jsx', '.json'],
    extensionAlias: { '.js': ['.ts', '.tsx', '.js'] },
    tsconfig: { configFile },
  }
}

/** The peers leave builtins to their caller. */
function withBuiltins({ options }, resolve) {
  if (options.mode === 'typescript') return resolve
  return (request) => (isBuiltin(request.specifier) ? builtinId(request.specifier) : resolve(request))
}

/** The peers escape a `#` in a file's name. */
const peerAnswer = (path) => (path ? path.replace('\0#', '#') : null)

/** oxc-resolver, and unrs-resolver, which is a fork of it. */
function startOxc({ ResolverFactory }, job) {
  const forImport = new ResolverFactory(peerOptions(job, 'import'))
  const byKind = { import: forImport, require: forImport.cloneWithOptions(peerOptions(job, 'require')) }
  const [now, later, from] = job.options.mode === 'typescript'
    ? ['resolveDtsSync', 'resolveDtsAsync', 'importer']
    : ['sync', 'async', 'directory']
  const answer = (result) => peerAnswer(result.path)
  return {
    sync: withBuiltins(job, (request) => answer(byKind[request.kind][now](request[from], request.specifier))),
    async: withBuiltins(job, (request) => byKind[request.kind][later](request[from], request.specifier).then(answer)),
  }
}

function startEnhanced({ CachedInputFileSystem, ResolverFactory }, job) {
  const disk = { fileSystem: new CachedInputFileSystem(fs, Infinity), useSyncFileSystemCalls: true }
  const create = (kind) => ResolverFactory.createResolver({ ...peerOptions(job, kind), ...disk })
  const byKind = { import: create('import'), require: create('require') }
  return {
    sync: withBuiltins(job, ({ specifier, directory, kind }) => {
      try {
        return peerAnswer(byKind[kind].resolveSync({}, directory, specifier))
      } catch {
        return null
      }
    }),
  }
}

const CONTENDERS = {
  resolvent: {
    entry: () => entryFile('resolvent'),
    start: startResolvent,
    modes: ['node', 'typescript', 'bundler'],
    styles: ['sync', 'async', 'serial', 'batch'],
  },
  'oxc-resolver': {
    entry: () => require.resolve('oxc-resolver'),
    start: startOxc,
    modes: ['node', 'typescript', 'bundler'],
    styles: ['sync', 'async', 'serial'],
  },
  'unrs-resolver': {
    entry: () => require.resolve('unrs-resolver'),
    start: startOxc,
    modes: ['node', 'bundler'],
    styles: ['sync', 'async', 'serial'],
  },
  'enhanced-resolve': {
    entry: () => require.resolve('enhanced-resolve'),
    start: startEnhanced,
    modes: ['node', 'bundler'],
    styles: ['sync'],
  },
  'Node.js': {
    entry: () => 'node:module',
    start: () => ({ sync: nodeResolver() }),
    modes: ['node'],
    styles: ['sync'],
  },
  TypeScript: {
    entry: () => require.resolve('typescript'),
    start: (ts, { configFile }) => ({ sync: typescriptResolver(ts, configFile) }),
    modes: ['typescript'],
    styles: ['sync'],
  },
}

module.exports = { CONTENDERS }
