// Runs under a project's Yarn runtime. Asks for every specifier from every file that can be reached, and
// prints the answers of one authority: `pnpapi`, Yarn's loader for `import`, or the TypeScript that Yarn patches.
'use strict'

const { existsSync } = require('node:fs')
const { createRequire } = require('node:module')
const path = require('node:path')
const { fileURLToPath, pathToFileURL } = require('node:url')

const { authority, specifiers, importers, kind } = JSON.parse(process.argv[2])
const fromProject = createRequire(path.resolve('package.json'))

const authorities = {
  pnpapi: () => (specifier, importer) =>
    fromProject('pnpapi').resolveRequest(specifier, importer, { conditions: new Set(['node', kind]) }),
  async loader() {
    const { resolve } = await import(pathToFileURL('.pnp.loader.mjs'))
    const { resolveFrom } = await import('./resolve-from.mjs')
    const next = (specifier, { parentURL }) => ({ url: resolveFrom(specifier, parentURL) })
    return async (specifier, importer) => {
      const context = { parentURL: pathToFileURL(importer).href, conditions: ['node', 'import'] }
      const file = fileURLToPath((await resolve(specifier, context, next)).url)
      return existsSync(file) ? file : null
    }
  },
  typescript() {
    const ts = fromProject('typescript')
    const { options } = ts.parseJsonConfigFileContent(
      ts.readConfigFile('tsconfig.json', ts.sys.readFile).config, ts.sys, process.cwd(),
    )
    const mode = kind === 'import' ? ts.ModuleKind.ESNext : ts.ModuleKind.CommonJS
    return (specifier, importer) => {
      const { resolvedModule } = ts.resolveModuleName(specifier, importer, options, ts.sys, undefined, undefined, mode)
      return resolvedModule && path.normalize(resolvedModule.resolvedFileName)
    }
  },
}

async function main() {
  const ask = await authorities[authority]()
  const rows = []
  const reached = new Set(importers)
  for (const importer of reached) {
    for (const specifier of specifiers) {
      const file = await (async () => ask(specifier, importer))().catch(() => null)
      rows.push({ specifier, importer, file: file ?? null })
      if (file && !file.endsWith('.pnp.cjs')) reached.add(file)
    }
  }
  console.log(JSON.stringify(rows))
}

main()
