import parser from '@typescript-eslint/parser'
import importX from 'eslint-plugin-import-x'
import { createResolver } from 'resolvent/eslint'

export default [
  { ignores: ['**/dist/'] },
  {
    files: ['packages/*/src/**/*.ts'],
    languageOptions: { parser },
    plugins: { 'import-x': importX },
    settings: {
      'import-x/resolver-next': [createResolver()],
      'import-x/extensions': ['.ts', '.js'],
    },
    rules: {
      'import-x/named': 'error',
      'import-x/no-cycle': 'error',
      'import-x/no-extraneous-dependencies': 'error',
      'import-x/no-unresolved': 'error',
    },
  },
]
