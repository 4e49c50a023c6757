// A Yarn project with every kind of dependency, made of local packages.
'use strict'

const path = require('node:path')
const { link, makeTree, writeTree } = require('../support/tree.js')
const { yarnInstall } = require('../support/yarn.js')

/** The files of a package below `folder`. */
function pack(folder, manifest, files = { 'index.js': '' }) {
  const all = { 'package.json': { version: '1.0.0', ...manifest }, ...files }
  return Object.fromEntries(Object.entries(all).map(([name, content]) => [`${folder}/${name}`, content]))
}

/** Gives the project's folder. Local packages are in `../vendor`. */
function installProject(settings = {}, extraDependencies = {}) {
  const top = makeTree()
  const from = (name) => `file:${path.join(top, 'vendor', name)}`
  writeTree(top, {
    ...pack('vendor/plain', { name: 'plain', main: 'lib/main', dependencies: { deep: from('deep') } }, {
      'lib/main.js': '', 'lib/other.js': '', 'lib/folder/index.js': '', 'data.json': '{}',
    }),
    ...pack('vendor/deep', { name: 'deep' }),
    ...pack('vendor/old', { name: 'twice' }),
    ...pack('vendor/new', { name: 'twice', version: '2.0.0', dependencies: { twice: from('old') } }),
    ...pack('vendor/mapped', {
      name: '@scope/mapped',
      exports: {
        '.': { types: './index.d.ts', import: './index.mjs', require: './index.cjs' }, './sub/*': './sub/*.js',
      },
      imports: { '#deep': 'deep', '#own': './sub/a.js' },
      dependencies: { deep: from('deep') },
    }, { 'index.d.ts': '', 'index.mjs': '', 'index.cjs': '', 'sub/a.js': '', 'hidden.js': '' }),
    ...pack('vendor/plugin', { name: 'plugin', peerDependencies: { twice: '*', absent: '*' } }),
    ...pack('vendor/native', { name: 'native', preferUnplugged: true, dependencies: { deep: from('deep') } }),
    ...pack('vendor/types', { name: '@types/plain' }, { 'index.d.ts': '', 'lib/other.d.ts': '' }),
    ...pack('vendor/config', { name: 'config', dependencies: { base: from('base') } }, {
      'tsconfig.json': { extends: 'base/strict.json', compilerOptions: { module: 'nodenext' } },
    }),
    ...pack('vendor/base', { name: 'base' }, { 'strict.json': { compilerOptions: { strict: true } } }),
    ...pack('vendor/portal', { name: 'portal', dependencies: { deep: from('deep') } }),
    'vendor/linked/index.js': '',
    // Yarn never looks here.
    ...pack('node_modules/above', { name: 'above' }),
    ...pack('project', {
      name: 'project',
      workspaces: ['packages/*'],
      dependencies: {
        '@scope/mapped': from('mapped'),
        '@types/plain': from('types'),
        'alias': from('deep'),
        'config': from('config'),
        'library': 'workspace:*',
        'linked': 'link:../vendor/linked',
        'native': from('native'),
        'plain': from('plain'),
        'plugin': from('plugin'),
        'portal': 'portal:../vendor/portal',
        'twice': from('new'),
        ...extraDependencies,
      },
    }, { 'src/index.js': '', 'tsconfig.json': { extends: 'config' }, 'tools/node_modules/tool/index.js': '' }),
    ...pack('project/packages/library', { name: 'library', peerDependencies: { twice: '*' } }, {
      'index.js': '', 'real/a.js': '', 'shortcut': link('real'),
    }),
    ...pack('project/packages/app', {
      name: 'app',
      dependencies: { library: 'workspace:*', plugin: from('plugin'), twice: from('old') },
    }),
  })
  const project = path.join(top, 'project')
  yarnInstall(project, { pnpIgnorePatterns: ['tools/**'], ...settings })
  return project
}

module.exports = { installProject, pack }
