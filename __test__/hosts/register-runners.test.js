// resolvent/register beside the loaders that run TypeScript, with the flags that docs/register.md gives.
'use strict'

const assert = require('node:assert/strict')
const { describe, test } = require('node:test')
const { nodeBinaries } = require('../support/nodes.js')
const { Project } = require('./support.js')

const tsconfig = (module, paths) => ({
  compilerOptions: { module, moduleResolution: 'node10', jsx: 'react', outDir: 'dist', paths },
  'ts-node': { transpileOnly: true },
})

/** An enum shows that the loader compiles the file, since Node itself refuses one. `lib` gives `@/` its own meaning. */
const app = (type, module) => ({
  [`${type}/package.json`]: { type },
  [`${type}/tsconfig.json`]: tsconfig(module, { '@/*': ['./src/*'], mailer: ['./src/stub'], lib: ['./lib'] }),
  [`${type}/src/main.ts`]: `import { Color } from '@/colors'
    import { send } from 'mailer'
    import { name } from 'lib'
    console.log(Color.Red, send(), name)`,
  [`${type}/src/colors/index.ts`]: 'export enum Color { Red = "red" }',
  [`${type}/src/stub.tsx`]: 'export const send = (): string => "stubbed"',
  [`${type}/lib/tsconfig.json`]: tsconfig(module, { '@/*': ['./own/*'] }),
  [`${type}/lib/index.ts`]: 'export { name } from "@/name"',
  [`${type}/lib/own/name.ts`]: 'export const name: string = "lib"',
})

const project = new Project('ts-runners').write({
  ...app('commonjs', 'commonjs'),
  ...app('module', 'esnext'),
  'node_modules/mailer/index.js': 'exports.send = () => "sent"',
})
const TS_NODE = project.path('node_modules/ts-node/dist/bin.js')

const COMMANDS = [
  ['commonjs', [TS_NODE, '-r', 'resolvent/register']],
  ['commonjs', ['-r', 'resolvent/register', '-r', 'ts-node/register']],
  ['module', ['--loader', 'ts-node/esm', '--import', 'resolvent/register']],
  ['commonjs', ['--import', 'tsx', '--import', 'resolvent/register']],
  ['module', ['--import', 'tsx', '--import', 'resolvent/register']],
]

// The first has no hooks on the main thread, and the last strips types itself.
const nodes = nodeBinaries()
for (const node of [nodes[0], nodes.at(-1)]) {
  describe(node.name, { skip: node.skip }, () => {
    for (const [type, flags] of COMMANDS) {
      test(`${flags.join(' ').replace(TS_NODE, 'ts-node')}, in a package of type ${type}`, () => {
        assert.equal(project.runOk(node.path, [...flags, 'src/main.ts'], { cwd: type }).stdout, 'red stubbed lib\n')
      })
    }
  })
}
