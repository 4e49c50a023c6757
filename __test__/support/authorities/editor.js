// Which config TypeScript's language server gives a file.
'use strict'

const path = require('node:path')
const ts = require('ts6')

const ignore = () => {}
const watch = () => ({ close: ignore })
const logger = new Proxy({}, { get: () => ignore })

/** The standard library has no bearing on the choice, and takes long to parse. */
const readFile = (file) => (/[\\/]lib(\.[\w.]+)?\.d\.ts$/.test(file) ? '' : ts.sys.readFile(file))
const host = { ...ts.sys, readFile, watchFile: watch, watchDirectory: watch, setTimeout: ignore, clearTimeout: ignore }

/** The config's path, or undefined where the file lands in an inferred project. The file is the first one opened. */
function editorsConfig(file) {
  const cancellationToken = ts.server.nullCancellationToken
  const service = new ts.server.ProjectService({ host, logger, cancellationToken, useSingleInferredProject: true })
  service.openClientFile(file)
  const config = service.getDefaultProjectForFile(ts.server.toNormalizedPath(file), false)?.getConfigFilePath?.()
  return config && path.resolve(config)
}

module.exports = { editorsConfig }
