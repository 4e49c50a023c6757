import type { Options } from './index.js'

/**
 * Resolves tsconfig `paths` and `baseUrl`, each file by its own tsconfig. For Vite, Vitest and Rollup.
 * Packages are left to the host.
 */
declare function resolvent(options?: resolvent.ViteOptions): resolvent.VitePlugin

declare namespace resolvent {
  /** The resolver's options. Under Vite, those left out follow Vite's own `resolve` settings. */
  export interface ViteOptions extends Omit<Options, 'mode'> {
    mode?: 'bundler'
  }

  /** Fits the `Plugin` type of Vite and of Rollup. The hooks are for the host to call. */
  export interface VitePlugin {
    name: 'resolvent'
    enforce: 'pre'
  }

  export { resolvent as default }
}

export = resolvent
