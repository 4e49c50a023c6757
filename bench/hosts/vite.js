// Builds the app in the working directory into dist/main.mjs.
'use strict'

const { entryFile } = require('../lib/places.js')
const { timed } = require('./stopwatch.js')

function withStopwatch(plugin) {
  const hook = plugin.resolveId
  if (!hook) return plugin
  return { ...plugin, resolveId: hook.handler ? { ...hook, handler: timed(hook.handler) } : timed(hook) }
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
