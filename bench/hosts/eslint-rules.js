// The config for ESLint with one contender's rule against cycles, or with no rule.
'use strict'

const { entryFile } = require('../lib/places.js')

const CONTENDERS = {
  'resolvent/no-cycle': () => ({
    plugins: { resolvent: require(entryFile('resolvent/eslint-plugin')) },
    rules: { 'resolvent/no-cycle': 'warn' },
  }),
  'no rule': () => ({}),
  'import-x/no-cycle': () => ({
    plugins: { 'import-x': require('eslint-plugin-import-x') },
    settings: {
      'import-x/extensions': ['.ts', '.tsx'],
      'import-x/resolver-next': [require('eslint-import-resolver-typescript').createTypeScriptImportResolver()],
    },
    rules: { 'import-x/no-cycle': 'warn' },
  }),
}

module.exports = [{
  files: ['src/**/*.{ts,tsx}'],
  languageOptions: { parser: require('@typescript-eslint/parser') },
  ...CONTENDERS[process.env.BENCH_CONTENDER](),
}]
