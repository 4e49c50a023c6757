// What tsc really writes for a project, which is the judge of whether an import exists when the program starts.
'use strict'

const path = require('node:path')

/** The specifiers of the statements, and of the calls of `require` outside functions. */
function loadedAtStart(ts, name, text) {
  const [specifiers, pending] = [[], [ts.createSourceFile(name, text, ts.ScriptTarget.Latest)]]
  for (const node of pending) {
    const isRequire = ts.isCallExpression(node) && ['require', '__require'].includes(node.expression.text)
    const specifier = isRequire ? node.arguments[0] : node.moduleSpecifier
    if (specifier && ts.isStringLiteralLike(specifier)) specifiers.push(specifier.text)
    if (!ts.isFunctionLike(node)) ts.forEachChild(node, (child) => void pending.push(child))
  }
  return specifiers
}

/** For each source, the files that its output loads at the start. */
function emittedImports(ts, configFile) {
  const host = { ...ts.sys, onUnRecoverableConfigFileDiagnostic: ({ messageText }) => { throw new Error(messageText) } }
  const { fileNames, options } = ts.getParsedCommandLineOfConfigFile(configFile, {}, host)
  const imports = new Map()
  ts.createProgram(fileNames, options).emit(undefined, (name, text, _bom, _onError, [{ fileName }]) => {
    const targetOf = (specifier) => ts.resolveModuleName(specifier, fileName, options, ts.sys).resolvedModule ?? []
    const targets = loadedAtStart(ts, name, text).flatMap(targetOf).map((found) => path.resolve(found.resolvedFileName))
    imports.set(path.resolve(fileName), targets)
  })
  return imports
}

/** The distance of each file that can be reached in at least one step. */
function distancesFrom(imports, start) {
  const distances = new Map(imports.get(start)?.map((file) => [file, 1]))
  for (const [file, distance] of distances) {
    for (const next of imports.get(file) ?? []) if (!distances.has(next)) distances.set(next, distance + 1)
  }
  return distances
}

/** Each group of files that reach one another, with the length of the shortest way round from its first. */
function cyclesIn(imports) {
  const reach = new Map([...imports.keys()].sort().map((file) => [file, distancesFrom(imports, file)]))
  return [...reach].flatMap(([file, distances]) => {
    const files = [...distances.keys()].filter((other) => reach.get(other)?.has(file)).sort()
    return files[0] === file ? [{ files, steps: distances.get(file) }] : []
  })
}

module.exports = { cyclesIn, distancesFrom, emittedImports }
