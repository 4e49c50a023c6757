import type { Options } from './index.js'

/**
 * Makes webpack 5 follow tsconfig `paths` and `baseUrl`, each file by its own tsconfig. It goes in `plugins`.
 * Extensions, conditions and packages are left to webpack's `resolve`.
 */
declare function resolvent(options?: resolvent.WebpackOptions): resolvent.WebpackPlugin

declare namespace resolvent {
  /** `projectRoot` defaults to webpack's `context`, and `packageMap` to the one that the running Node was given. */
  export type WebpackOptions = Pick<Options, 'tsconfig' | 'compilerOptions' | 'typescriptVersion' | 'projectRoot' | 'packageMap'>

  /** Fits webpack's `WebpackPluginInstance`. */
  export interface WebpackPlugin {
    apply(compiler: any): void
  }

  export { resolvent as default }
}

export = resolvent
