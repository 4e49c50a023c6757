// The steps that are added to one of webpack's resolvers. webpack makes a resolver for each set of options: ES modules,
// URLs, folders, each loader's. The tsconfig says where to look, and that resolver looks, by its own rules.
'use strict'

const path = require('node:path')
const { folderOfPinnedPackage, isNamedAlias, isRelative } = require('../alias-targets.js')
const { inNodeModules } = require('../shared.js')
const { addDependencies, importerOf } = require('./aliases.js')

/** @import { AliasTarget, Resolver } from '../../../index.js' */
/** @import { Aliases } from './aliases.js' */
/** @import { HostResolver, Request, ResolveContext } from './host.js' */

const DECLARATION_FILE = /\.d\.[cm]?ts$/
const TYPESCRIPT_FILE = /\.(?:[cm]?ts|tsx)$/

/** webpack's `ResolverCachePlugin` taps at -100. */
const BEFORE_CACHE = { name: 'resolvent', stage: -101 }
const AFTER_ALL_OTHERS = { name: 'resolvent', stage: 100 }

class ResolveSteps {
  #host
  #aliases
  /** @type {Resolver | undefined} */
  #ownResolver

  /**
   * @param {HostResolver} host
   * @param {Aliases} aliases
   */
  constructor(host, aliases) {
    this.#host = host
    this.#aliases = aliases
  }

  tap() {
    const { hooks } = this.#host
    hooks.resolve.tap(BEFORE_CACHE, (request, context) => this.#addTargetsToCacheKey(request, context))
    // `resolve.alias`, the `browser` field and `extensionAlias` have had their turn when this hook is called.
    hooks.normalResolve.tapAsync('resolvent', (request, context, done) => {
      // The first hook has named the configs for such a request, and the cache need not store them with each answer.
      const targets = this.#targetsOf(request, request.request, request.aliasTargets ? {} : context)
      if (targets.length === 0) return done()
      this.#tryTargets(targets, request, context).then((result) => done(null, result), done)
    })
    hooks.describedResolve.tapAsync(AFTER_ALL_OTHERS, (request, context, done) => {
      const file = this.#fileThatWebpackMissed(request, context)
      if (!file) return done()
      this.#askWebpack(request, file, context).then((result) => done(null, result), done)
    })
  }

  /**
   * webpack shares an answer among the files of a folder, though they may have different tsconfigs. Its key is made of
   * the request's properties, so one more keeps them apart. It also outdates an answer when the aliases change.
   * @param {Request} request
   * @param {ResolveContext} context
   */
  #addTargetsToCacheKey(request, context) {
    const targets = this.#targetsOf(request, request.request?.replace(/(?!^)\?.*/s, ''), context)
    if (targets.length > 0) request.aliasTargets = targets.map((target) => `${target.key}=${target.path}`).join('\n')
  }

  /**
   * @param {Request} request
   * @param {string | undefined} specifier
   * @param {ResolveContext} context
   */
  #targetsOf(request, specifier, context) {
    const importer = specifier && !isRelative(specifier) && this.#importerInProject(request)
    if (!importer) return []
    return this.#host.options.resolveToContext
      ? this.#aliases.folderTargetsOf(specifier, importer, context)
      : this.#aliases.targetsOf(specifier, importer, context)
  }

  /** @param {Request} request */
  #importerInProject({ path: folder, context, isAliasTarget }) {
    if (isAliasTarget || !folder || !path.isAbsolute(folder)) return undefined
    // With `symlinks: false`, a workspace package has a path in node_modules too, and the resolver tells them apart.
    if (this.#host.options.symlinks && inNodeModules(folder + path.sep)) return undefined
    return importerOf(folder, context?.issuer)
  }

  /**
   * `undefined` lets webpack go on with its own search, and `null` ends it.
   * @param {AliasTarget[]} targets
   * @param {Request} request
   * @param {ResolveContext} context
   * @returns {Promise<Request | null | undefined>}
   */
  async #tryTargets(targets, request, context) {
    const specifier = /** @type {string} */ (request.request)
    if (context.yield) return this.#yieldFolders(targets, request, context)
    // In `url(a.png)` and `new URL('a.png')`, a file beside the importer comes before `baseUrl`.
    if (this.#host.options.preferRelative && !targets.some(isNamedAlias)) {
      const beside = await this.#askWebpack(request, `./${specifier}`, context)
      if (beside) return beside
    }
    for (const target of targets) {
      const result = await this.#tryTarget(target, request, context)
      if (result) return result
    }
    return undefined
  }

  /**
   * @param {AliasTarget} target
   * @param {Request} request
   * @param {ResolveContext} context
   */
  async #tryTarget(target, request, context) {
    const specifier = /** @type {string} */ (request.request)
    const pinnedIn = folderOfPinnedPackage(target, specifier)
    if (pinnedIn) return this.#askWebpack({ ...request, path: path.resolve(pinnedIn) }, specifier, context)

    const result = await this.#askWebpack(request, target.path, context)
    if (this.#host.options.resolveToContext) return result
    if (result) return result.path && this.#isPassedOver(result.path, target, request) ? undefined : result

    // webpack misses `a.ts` for `a.js`, and a library that has only `exports`.
    const file = this.#ownAnswer(request)
    const stem = target.path.slice(0, target.path.length - path.extname(target.path).length)
    if (!file?.startsWith(stem) || (inNodeModules(file) && !inNodeModules(target.path))) return undefined
    this.#explain(request, context)
    return this.#askWebpack(request, file, context)
  }

  /**
   * Declarations hold no code. And under `baseUrl`, tsc takes the package `widgets` rather than a widgets.json.
   * @param {string} file What webpack found for the target.
   * @param {AliasTarget} target
   * @param {Request} request
   */
  #isPassedOver(file, target, request) {
    if (DECLARATION_FILE.test(file)) return !DECLARATION_FILE.test(request.request ?? '')
    if (TYPESCRIPT_FILE.test(file) || inNodeModules(target.path)) return false
    if (isNamedAlias(target) && !file.endsWith('.json')) return false
    return inNodeModules(this.#ownAnswer(request) ?? '')
  }

  /**
   * A request for a folder collects every answer through `yield`, so each target of the alias adds its files.
   * @param {AliasTarget[]} targets
   * @param {Request} request
   * @param {ResolveContext} context
   */
  async #yieldFolders(targets, request, context) {
    /** @type {Request[]} */
    const folders = []
    const collecting = { ...context, yield: (/** @type {Request} */ folder) => void folders.push(folder) }
    for (const target of targets) await this.#askWebpack(request, target.path, collecting)
    for (const folder of folders) context.yield?.(folder)
    return folders.length > 0 ? null : undefined
  }

  /**
   * What tsc finds in the project and webpack does not: `./a.ts` for `./a.js`, `rootDirs` and `moduleSuffixes`.
   * @param {Request} request
   * @param {ResolveContext} context
   */
  #fileThatWebpackMissed(request, context) {
    const importer = request.request && !this.#host.options.resolveToContext && this.#importerInProject(request)
    if (!importer || inNodeModules(importer)) return undefined
    if (!isRelative(request.request ?? '')) return void this.#aliases.reportFault(importer)
    // webpack wants the extension written out in an ES module, and that rule is the user's to turn off.
    if (request.fullySpecified && !path.extname(request.request ?? '')) return undefined
    const { resolution } = this.#explain(request, context)
    return resolution.type === 'file' && !resolution.suffix ? resolution.path : undefined
  }

  /**
   * Starts again where `resolve.alias` does, so the target gets the user's aliases, its own package.json and the query.
   * @param {Request} request
   * @param {string} specifier
   * @param {ResolveContext} context
   * @returns {Promise<Request | undefined>}
   */
  #askWebpack(request, specifier, context) {
    const next = { ...request, request: specifier.replace(/[?#]/g, '\0$&'), fullySpecified: false, isAliasTarget: true }
    return new Promise((resolve, reject) => {
      this.#host.doResolve(this.#host.hooks.internalResolve, next, `resolvent tries '${specifier}'`, context,
        (error, result) => (error ? reject(error) : resolve(result ?? undefined)))
    })
  }

  /** @param {Request} request */
  #ownAnswer(request) {
    const result = this.#resolver.resolveSync(...this.#question(request))
    return result.type === 'file' && !result.suffix ? result.path : undefined
  }

  /**
   * Tells webpack what resolvent's own answer rests on.
   * @param {Request} request
   * @param {ResolveContext} context
   */
  #explain(request, context) {
    const explanation = this.#resolver.explain(...this.#question(request))
    addDependencies(context, explanation.dependencies)
    return explanation
  }

  /**
   * @param {Request} request
   * @returns {Parameters<Resolver['resolveSync']>}
   */
  #question(request) {
    const kind = this.#host.options.conditionNames.has('require') ? 'require' : 'import'
    return [request.request ?? '', importerOf(String(request.path), request.context?.issuer), kind]
  }

  /** Has this resolver's settings. It keeps links, which webpack follows or keeps when it is handed the file. */
  get #resolver() {
    const { extensions, mainFields, mainFiles, conditionNames } = this.#host.options
    return (this.#ownResolver ??= this.#aliases.resolver.withOptions({
      platform: 'neutral',
      preserveSymlinks: true,
      extensions: [...extensions].filter((extension) => extension.startsWith('.')),
      mainFields: mainFields.flatMap(({ name }) => (name.length === 1 ? name : [])),
      mainFiles: [...mainFiles],
      conditions: [...conditionNames],
    }))
  }
}

module.exports = { ResolveSteps }
