// The parts of webpack's and enhanced-resolve's plugin interfaces that are used here, so that neither has to be installed.

type Tap = string | { name: string; stage: number }
type Callback<T> = (error?: Error | null, result?: T) => void

interface Hook<Argument> {
  tap(tap: Tap, handler: (argument: Argument) => void): void
}

export interface Dependencies {
  fileDependencies?: { add(file: string): void }
  missingDependencies?: { add(file: string): void }
  contextDependencies?: { add(folder: string): void }
}

export interface ResolveContext extends Dependencies {
  yield?: (result: Request) => void
}

/** A request on its way through the resolver, and in the end its result. */
export interface Request {
  /** The importer's folder. In a result it is the file, or false for a module that is ignored. */
  path: string | false
  /** The specifier. Its query is cut off after the first hook. */
  request?: string
  context?: { issuer?: string | null }
  fullySpecified?: boolean
  /** Set by resolvent, for webpack's cache key. */
  aliasTargets?: string
  /** Set by resolvent on the requests that it makes, which get no aliases a second time. */
  isAliasTarget?: boolean
}

interface Step {
  tap(tap: Tap, handler: (request: Request, context: ResolveContext) => void): void
  tapAsync(tap: Tap, handler: (request: Request, context: ResolveContext, done: Callback<Request | null>) => void): void
}

export interface HostResolver {
  hooks: Record<'resolve' | 'internalResolve' | 'describedResolve' | 'normalResolve', Step>
  options: {
    conditionNames: Set<string>
    extensions: Set<string>
    mainFields: { name: string[] }[]
    mainFiles: Set<string>
    packageMap?: object | null
    preferRelative: boolean
    resolveToContext: boolean
    symlinks: boolean
  }
  doResolve(step: Step, request: Request, message: string, context: ResolveContext, done: Callback<Request | null>): void
  resolve(info: object, folder: string, specifier: string, context: ResolveContext, done: Callback<string | false>): void
}

interface ResolveData extends Dependencies {
  request: string
  context: string
  contextInfo: { issuer?: string }
  dependencyType: string
  resolveOptions?: object
  cacheable: boolean
}

export interface ModuleFactory {
  hooks: { resolve: { tapAsync(tap: Tap, handler: (data: ResolveData, done: () => void) => void): void } }
  getResolver(type: string, options: object): HostResolver
}

export interface Compiler {
  context: string
  options: Record<'resolve' | 'resolveLoader', { tsconfig?: unknown; packageMap?: string }>
  hooks: {
    afterResolvers: Hook<Compiler>
    normalModuleFactory: Hook<ModuleFactory>
    thisCompilation: Hook<{ warnings: Error[] }>
  }
  /** Rspack's has no hooks. */
  resolverFactory: { hooks: { resolver: { for(type: string): Hook<HostResolver> } }; get(type: string): HostResolver }
  webpack: { WebpackError: new (message: string) => Error }
  getInfrastructureLogger(name: string): { warn(message: string): void }
}
