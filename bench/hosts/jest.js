// The config for Jest, which runs in band so that all resolving happens in this process.
'use strict'

const path = require('node:path')
const JestResolver = require('jest-resolve').default
const { entryFile } = require('../lib/places.js')
const { timed } = require('./stopwatch.js')

// Timed from outside the `resolver` option, so as to count moduleNameMapper and Jest's own caches too.
for (const method of ['getMockModule', 'getModuleID', 'isCoreModule', 'resolveModule', 'resolveStubModuleName']) {
  JestResolver.prototype[method] = timed(JestResolver.prototype[method])
}
JestResolver.findNodeModule = timed(JestResolver.findNodeModule)

const resolution = process.env.BENCH_CONTENDER === 'resolvent'
  ? { resolver: entryFile('resolvent/jest') }
  : { moduleNameMapper: { '^@/(.*)$': '<rootDir>/src/$1', '^(\\.{1,2}/.*)\\.js$': '$1' } }

module.exports = {
  ...resolution,
  rootDir: process.cwd(),
  cacheDirectory: path.resolve('../jest-cache'),
  transform: { '\\.tsx?$': require.resolve('./jest-transform.js') },
  watchman: false,
}
