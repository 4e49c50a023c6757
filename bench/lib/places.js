'use strict'

const fs = require('node:fs')
const path = require('node:path')

const BENCH = path.dirname(__dirname)

/** Holds generated projects, workloads and results. Inside bench/, so that the projects see its node_modules. */
const GENERATED = path.join(BENCH, 'generated')
fs.mkdirSync(GENERATED, { recursive: true })

/** The file behind one of resolvent's entries, such as 'resolvent/jest'. */
const entryFile = require('node:module').createRequire(path.join(BENCH, '../package.json')).resolve

module.exports = { BENCH, GENERATED, entryFile }
