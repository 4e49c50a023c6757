// The public interface, written out. Programs rely on each released name, so no line of `RELEASED` is ever removed.
// A new name goes into `ADDED`, and moves to `RELEASED` once it has been released.
'use strict'

const RESOLVER_FLAGS = `--conditions -C --tsconfig --no-tsconfig --compiler-options --typescript-version --node-version
  --preserve-symlinks --module-paths --platform --alias --fallback --extensions --extension-alias --main-fields
  --main-files --modules --roots --fully-specified`
const COMMON_FLAGS = '--json --help -h --version -v'

const RELEASED = {
  'entry points': '. ./eslint ./jest ./register ./vite ./package.json',
  'exports of resolvent': 'Resolver check checkPackage resolve resolveSync',
  'exports of resolvent/eslint': 'createResolver interfaceVersion resolve',
  'exports of resolvent/jest': 'createResolver',
  'exports of resolvent/register': '',
  'exports of resolvent/vite': 'default',
  'members of Resolver': `resolveSync resolve resolveManySync resolveMany explain formatOf packageOf tsconfigOf
    withOptions invalidate refresh clearCache`,
  'static members of Resolver': '',
  types: `Mode Kind Importer Options Request Resolution Format Explanation Tsconfig ImportProblemCode ImportProblem
    CheckProgress CheckOptions CheckReport PackageProblemCode ResolutionKind PackageProblem EntryPointResolution
    PackageReport`,

  options: `mode conditions preserveSymlinks modulePaths maxAge nodeVersion tsconfig compilerOptions typescriptVersion
    platform extensions extensionAlias alias fallback mainFields mainFiles modules roots fullySpecified`,
  'options of check': 'runtime onProgress',
  'options of resolvent/eslint': 'project alwaysTryTypes bun noWarnOnMultipleProjects',

  'codes of failures': `MODULE_NOT_FOUND ERR_MODULE_NOT_FOUND ERR_UNSUPPORTED_DIR_IMPORT ERR_UNKNOWN_BUILTIN_MODULE
    ERR_INVALID_MODULE_SPECIFIER ERR_INVALID_PACKAGE_CONFIG ERR_INVALID_PACKAGE_TARGET ERR_PACKAGE_PATH_NOT_EXPORTED
    ERR_PACKAGE_IMPORT_NOT_DEFINED ERR_INVALID_FILE_URL_HOST ERR_INVALID_FILE_URL_PATH ERR_INVALID_URL_SCHEME
    ERR_UNSUPPORTED_RESOLVE_REQUEST ERR_ALIAS_LOOP ERR_TSCONFIG_NOT_FOUND ERR_INVALID_PNP_MANIFEST
    ERR_AMBIGUOUS_PNP_PROJECT ERR_FILE_TOO_LARGE ERR_NESTING_TOO_DEEP ERR_SPECIFIER_TOO_LONG`,
  'codes of import problems': `UnresolvedImport UnreadableSource AliasInOutput MissingExtension DirectoryImport
    RequireOfESM MissingImportAttribute UnloadableFile FormatMismatch UnresolvedAtRuntime`,
  'codes of package problems': `NoResolution UntypedResolution CJSResolvesToESM FalseESM FalseCJS FallbackCondition
    UnexpectedModuleSyntax InternalResolutionError FalseExportDefault CJSOnlyExportsDefault UnreachableCondition
    TypesHiddenByExports MissingTarget AmbiguousFormat`,
  'kinds of steps and codes of hints': `config conditions found missing symlink package exports imports fallback
    tsconfig alias rule missing-extension wrong-extension directory-import wrong-case near-miss missing-dot-slash
    not-installed unknown-alias not-exported import-not-defined no-matching-condition missing-target
    types-hidden-by-exports missing-types other-module-resolution ambient-builtin json-not-enabled types-only
    shadowed-by-builtin require-of-esm paths-alias missing-paths-target importer-not-listed broken-config`,

  commands: 'resolve why check check-package',
  'flags of resolve': `--from --kind --mode ${RESOLVER_FLAGS} ${COMMON_FLAGS}`,
  'flags of why': `--from --kind --trace ${RESOLVER_FLAGS} ${COMMON_FLAGS}`,
  'flags of check': `--runtime ${RESOLVER_FLAGS} ${COMMON_FLAGS}`,
  'flags of check-package': `--from --typescript-version ${COMMON_FLAGS}`,

  'JSON of resolve': 'type path suffix id url code message',
  'JSON of why': `specifier importer nodeImport nodeRequire typescript bundler format isAmbient resolution type path
    id code message hints fix description steps kind dependencies files missing`,
  'JSON of check': 'files imports problems code message file line column specifier hints fix description',
  'JSON of check-package': `name version directory typesPackage entryPoints subpath resolutions node10 node16-cjs
    node16-esm bundler types implementation format problems code message entryPoint resolution file line column
    specifier`,
  'keys of tsconfigOf': 'path files compilerOptions pathsBase warnings',
  'keys of packageOf': 'name version directory',
}

const ADDED_RESOLVER_FLAGS = `--project-root --tsconfig-references --package-map --no-package-map --import-map
  --condition-names --alias-fields --exports-fields --imports-fields --enforce-extension --prefer-relative
  --prefer-absolute --resolve-to-context --restrictions`

const GRAPH_FLAGS = `--exclude --ignore ${RESOLVER_FLAGS} ${ADDED_RESOLVER_FLAGS} ${COMMON_FLAGS}`

const ADDED = {
  commands: 'cycles affected graph rewrite',
  'flags of cycles': `--dynamic --types ${GRAPH_FLAGS}`,
  'flags of affected': `--since --match --no-types --no-computed ${GRAPH_FLAGS}`,
  'flags of graph': `--format --depth --focus ${GRAPH_FLAGS}`,
  'entry points': './eslint-plugin ./webpack',
  'members of Resolver': 'aliasTargets bundlerOf outputOf scopeOf sourcesOf',
  types: `AliasTarget Bundler Import Cycle CycleOptions AffectedOptions Unfollowed ImportGraph ImportGraphOptions
    FileChecker FileCheckerOptions Diff RewriteOptions RewriteReport`,
  options: `projectRoot resolutionMode packageMap importMap conditionNames aliasFields exportsFields importsFields
    enforceExtension preferRelative preferAbsolute resolveToContext restrictions`,
  'kinds of steps and codes of hints': 'import-map',
  'codes of failures': `ERR_PACKAGE_MAP_INVALID ERR_PACKAGE_MAP_EXTERNAL_FILE ERR_PACKAGE_MAP_KEY_NOT_FOUND
    ERR_INVALID_IMPORT_MAP ERR_BLOCKED_BY_IMPORT_MAP`,
  'flags of resolve': ADDED_RESOLVER_FLAGS,
  'flags of why': `--mode ${ADDED_RESOLVER_FLAGS}`,
  'flags of check': `--exclude --ignore --format ${ADDED_RESOLVER_FLAGS} --fix --dry-run`,
  'JSON of resolve': 'reason',
  'JSON of why': 'reason',
  'keys of tsconfigOf': 'references listsFile',
  'options of check': 'exclude ignore fix dryRun',
  'codes of import problems': 'WrongCase MissingNamedExport UnwrittenFile',
  'JSON of check': 'causes skipped',
  'codes of package problems': 'InvalidTarget UnreadableSource',
  'options of resolvent/eslint': 'preferTypes',
  'exports of resolvent': 'fileChecker importGraph nodeOptions rewrite',
  'exports of resolvent/eslint-plugin': 'configs meta rules',
  'exports of resolvent/jest': 'chain',
  'exports of resolvent/webpack': 'default',
  'flags of rewrite': `--project -p --outDir --watch -w --dry-run --verbose --ignore ${RESOLVER_FLAGS}
    ${ADDED_RESOLVER_FLAGS} ${COMMON_FLAGS}`,
}

/** The names of one part of the interface, sorted. */
function promised(part) {
  return `${RELEASED[part] ?? ''} ${ADDED[part] ?? ''}`.split(/\s+/).filter(Boolean).sort()
}

module.exports = { PARTS: Object.keys({ ...RELEASED, ...ADDED }), promised }
