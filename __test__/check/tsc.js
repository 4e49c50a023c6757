// What tsc says of a project's imports.
'use strict'

const path = require('node:path')
const ts = require('ts6')

// Cannot find module; needs an extension (two wordings); found under other settings; side-effect import not found;
// a TypeScript extension that is not allowed.
const UNRESOLVED = [2307, 2834, 2835, 2792, 2882, 5097]

/** Sorted `file:line:column` of each import that tsc cannot resolve. */
function unresolvedByTsc(configFile) {
  const { fileNames, options } = ts.getParsedCommandLineOfConfigFile(configFile, {}, ts.sys)
  const program = ts.createProgram(fileNames, options)
  return fileNames
    .flatMap((name) => program.getSemanticDiagnostics(program.getSourceFile(name)))
    .filter(({ code }) => UNRESOLVED.includes(code))
    .map(({ file, start }) => {
      const { line, character } = file.getLineAndCharacterOfPosition(start)
      return `${path.resolve(file.fileName)}:${line + 1}:${character + 1}`
    })
    .sort()
}

module.exports = { unresolvedByTsc }
