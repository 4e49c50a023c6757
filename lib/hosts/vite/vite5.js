// Vite 5 has no environments: it has one config, and passes `ssr` with each request. This gives it the
// environments that later versions have.
'use strict'

/** @import { Config, Environment } from './host.js' */

/**
 * The conditions are those of Vite 5's `resolveExportsOrImports`, and the main fields those of `resolvePackageEntry`.
 * @param {Config} config
 * @returns {{ main: Environment, ssr: Environment }} `main` is for the hooks that are not told: the client's, or in
 *   an SSR build the server's.
 */
function environmentsFor(config) {
  const { resolve, ssr, plugins } = config
  /** @type {(consumer: 'client' | 'server', isWeb: boolean, added: string[]) => Environment} */
  const environment = (consumer, isWeb, added) => ({
    plugins,
    config: {
      ...config,
      consumer,
      resolve: {
        ...resolve,
        conditions: ['module', 'development|production', isWeb ? 'browser' : 'node', ...added],
        mainFields: resolve.mainFields.filter((field) => isWeb || field !== 'browser'),
        noExternal: ssr?.noExternal,
      },
    },
  })
  const server = environment('server', ssr?.target === 'webworker', ssr?.resolve?.conditions ?? resolve.conditions)
  const isSsrBuild = config.command === 'build' && config.build.ssr && !config.isWorker
  return { main: isSsrBuild ? server : environment('client', true, resolve.conditions), ssr: server }
}

module.exports = { environmentsFor }
