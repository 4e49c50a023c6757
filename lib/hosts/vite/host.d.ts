// The parts of Vite's and Rollup's plugin interface that are used here, so that neither has to be installed.

export interface ResolvedId {
  id: string
  external?: boolean | string
  packageJsonPath?: string
}

export type ResolveResult = ResolvedId | string | null

export interface ResolveOptions {
  kind?: string
  scan?: boolean
  skipSelf?: boolean
  custom?: Record<string, any>
}

export interface Context {
  /** Absent in Rollup. */
  environment?: Environment
  meta: { watchMode: boolean; viteVersion?: string; rolldownVersion?: string }
  resolve(source: string, importer?: string, options?: ResolveOptions): Promise<ResolvedId | null>
  addWatchFile(file: string): void
  warn(message: string): void
  parse(code: string): object
}

export interface AliasEntry {
  find: string | RegExp
  replacement: string
  customResolver?: (this: Context, source: string, importer?: string) => Promise<ResolveResult>
}

export interface Plugin {
  name: string
  enforce?: 'pre' | 'post'
  resolveId?: Function | { order?: 'pre' | 'post' | null; filter?: { id?: unknown }; handler: Function }
}

export interface Config {
  root: string
  command: 'build' | 'serve'
  isProduction: boolean
  isWorker?: boolean
  /** From Vite 8. */
  tsconfig?: unknown
  consumer?: 'client' | 'server'
  plugins: Plugin[]
  resolve: {
    alias: AliasEntry[]
    conditions: string[]
    extensions: string[]
    mainFields: string[]
    preserveSymlinks: boolean
    noExternal?: unknown
  }
}

export interface Environment {
  mode: string
  config: Config
  plugins: readonly Plugin[]
}

export interface DevEnvironment extends Environment {
  hot: { send(payload: { type: 'full-reload'; path: string }): void }
  moduleGraph: {
    getModuleById(id: string): object | undefined
    invalidateModule(module: object): void
    invalidateAll(): void
  }
  reloadModule(module: object): Promise<void>
}

export interface DevServer {
  environments: Record<string, DevEnvironment>
  watcher: { on(event: 'all', listener: (event: string, file: string) => void): void }
}
