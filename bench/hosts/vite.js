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

const CONFIGS = {
  resolvent: () => usePlugin(require(entryFile('resolvent/vite'))()),
  'vite-tsconfig-paths': async () => usePlugin((await import('vite-tsconfig-paths')).default()),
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
