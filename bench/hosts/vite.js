// Builds the app in the working directory into dist/main.mjs.
'use strict'

const { entryFile } = require('../lib/places.js')
const { timed } = require('./stopwatch.js')

/** In place, because a plugin may set its hook's filter later. */
function withStopwatch(plugin) {
  if (plugin.resolveId?.handler) plugin.resolveId.handler = timed(plugin.resolveId.handler)
  else if (plugin.resolveId) plugin.resolveId = timed(plugin.resolveId)
  return plugin
}

const usePlugin = (plugins) => ({ plugins: [plugins].flat().map(withStopwatch) })

/** The least that any plugin costs: it is called for aliases only, and knows the generated app's files by heart. */
function lookupTable() {
  const root = process.cwd()
  const handler = (specifier) => ({
    id: `${root}/src/${specifier.slice(2)}${specifier.includes('helper') ? '' : '/index'}.ts`,
    packageJsonPath: `${root}/package.json`,
  })
  return { name: 'lookup-table', enforce: 'pre', resolveId: { filter: { id: /^@\// }, handler } }
}

const CONFIGS = {
  resolvent: () => usePlugin(require(entryFile('resolvent/vite'))()),
  'vite-tsconfig-paths': async () => usePlugin((await import('vite-tsconfig-paths')).default()),
  'a plugin that does no work': () => usePlugin(lookupTable()),
  'resolve.tsconfigPaths': () => ({ resolve: { tsconfigPaths: true } }),
}

async function main() {
  const { build } = await import('vite')
  await build({
    ...await CONFIGS[process.env.BENCH_CONTENDER](),
    configFile: false,
    logLevel: 'error',
    build: { lib: { entry: 'src/main.ts', formats: ['es'], fileName: () => 'main.mjs' } },
  })
}

main()
