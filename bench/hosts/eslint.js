// The config for ESLint, with one rule on.
'use strict'

const { entryFile } = require('../lib/places.js')
const { timed } = require('./stopwatch.js')

const resolver = process.env.BENCH_CONTENDER === 'resolvent'
  ? require(entryFile('resolvent/eslint')).createResolver()
  : require('eslint-import-resolver-typescript').createTypeScriptImportResolver()

module.exports = [{
  files: ['src/**/*.{ts,tsx}'],
  languageOptions: { parser: require('@typescript-eslint/parser') },
  plugins: { 'import-x': require('eslint-plugin-import-x') },
  settings: {
    'import-x/extensions': ['.ts', '.tsx'],
    'import-x/resolver-next': [{ ...resolver, resolve: timed(resolver.resolve.bind(resolver)) }],
  },
  rules: { [`import-x/${process.env.BENCH_RULE}`]: 'warn' },
}]
