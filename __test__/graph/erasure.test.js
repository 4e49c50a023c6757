// An import makes a cycle exactly if tsc's output still has it.
'use strict'

const assert = require('node:assert/strict')
const path = require('node:path')
const { test } = require('node:test')
const ts = require('ts6')
const { fileChecker, importGraph } = require('../..')
const { Dice, seeds } = require('../support/dice.js')
const { makeTree } = require('../support/tree.js')
const { cyclesIn, distancesFrom, emittedImports } = require('./emitted.js')

const LIBRARY = {
  'lib.ts': `export const value = 1
    export declare const key: unique symbol
    export class Klass {}
    export abstract class Base {}
    export interface Shape {}
    export type Alias = string
    export enum Plain { A }
    export const enum Fixed { A }
    export namespace Types { export type T = 1 }
    export namespace Enums { export const enum E { A } }
    export namespace Mixed { export const enum E { A } export const v = 1; export type T = 1 }
    export const both = 1
    export type both = 1
    export function h() {}
    export default interface Main {}`,
  'named.ts': "export { value, Shape, Fixed, Klass as Renamed } from './lib'\nexport type { Klass } from './lib'",
  'star.ts': "export * from './loop'\nexport * from './named'",
  'loop.ts': "export * from './star'",
  'type-star.ts': "export type * from './lib'",
  'passed.ts': "import { Shape, value } from './lib'\nimport * as all from './lib'\nexport { Shape, value, all }",
  'node_modules/react/jsx-runtime.d.ts': 'export {}',
  'assigned.ts': 'class Only {}\nexport = Only',
  'declared.d.ts': 'export interface Shape {}\nexport declare class Klass {}\nexport declare const enum Fixed { A }',
}

const decorated = (name, member) =>
  `import { ${name} } from './lib'\ndeclare const d: any\nexport class C { ${member} }`

const IMPORTERS = [
  "import './lib'",
  "import {} from './lib'",
  "export {} from './lib'",
  "export * from './lib'",
  "export * as all from './lib'",
  "export type * from './lib'",
  "export type * as all from './lib'",
  "import { value } from './lib'",
  "import { type Shape } from './lib'",
  "import type { Klass } from './lib'\nexport let x: Klass",
  "export { type Shape } from './lib'",
  "export let x: import('./lib').Shape",
  "import Main from './lib'\nexport default Main",
  "export { default } from './lib'",
  ...['value', 'Klass', 'Shape', 'Alias', 'Plain', 'Fixed', 'Types', 'Enums', 'Mixed', 'both'].flatMap((name) => [
    `export { ${name} } from './lib'`,
    `import { ${name} } from './lib'\nexport { ${name} }`,
    `import { ${name} } from './lib'\nexport default ${name}`,
  ]),
  ...['named', 'star', 'loop', 'type-star', 'passed'].flatMap((file) =>
    ['value', 'Shape'].map((name) => `export { ${name} } from './${file}'`)),
  ...['Klass', 'Renamed', 'Fixed'].map((name) => `export { ${name} } from './star'`),
  ...['Shape', 'Klass', 'Fixed'].map((name) => `export { ${name} } from './declared'`),
  "export { all } from './passed'",
  "import { Fixed } from './star'\nexport const x = Fixed.A",
  ...[
    ['value', 'const x = value'], ['value', 'const x = { value }'], ['value', 'let x: typeof value'],
    ['value', 'const f = (value: 1) => value'], ['value', 'enum E { A = value }'],
    ['value', 'declare const x: typeof value'],
    ['Klass', 'let x: Klass'], ['Klass', 'class C extends Klass {}'], ['Klass', 'class C implements Klass {}'],
    ['Klass', 'declare class C extends Klass {}'], ['Klass', 'interface I extends Klass {}'],
    ['Klass', 'const x = {} as Klass'], ['Klass', 'const x = {} satisfies Klass'],
    ['Klass', 'namespace N { export declare class C extends Klass {} }'],
    ['key', 'interface I { [key]: 1 }'], ['key', 'type T = { [key]: 1 }'], ['key', 'class C { [key] = 1 }'],
    ['key', 'interface I { [key](): 1 }'], ['key', 'abstract class C { abstract [key]: 1 }'],
    ['key', 'class C { declare [key]: 1 }'], ['key', 'declare class C { [key]: 1 }'],
    ['Plain', 'const x = Plain.A'], ['Plain', 'let x: Plain.A'], ['Plain', 'type T = { [Plain.A]: 1 }'],
    ['Plain', 'enum E { A = Plain.A }'], ['Plain', 'enum E { A = Plain.A + 1 }'], ['Fixed', 'enum E { A = Fixed.A }'],
    ['Plain', 'enum E { A = Plain.A }\nexport const x = Plain.A'], ['Mixed', 'enum E { A = Mixed.v }'],
    ['Fixed', 'const x = Fixed.A'], ['Fixed', "const x = Fixed['A']"], ['Fixed', 'const x = { [Fixed.A]: 1 }'],
    ['Enums', 'const x = Enums.E.A'], ['Mixed', 'const x = Mixed.v'],
    ['Mixed', 'let x: Mixed.T'], ['Mixed', 'import v = Mixed.v'], ['Types', 'import T = Types.T'],
  ].map(([name, use]) => `import { ${name} } from './lib'\nexport ${use}`),
  "import { Mixed } from './lib'\nimport v = Mixed.v",
  "import { Mixed } from './lib'\nimport v = Mixed.v\nexport const x = v",
  "import { Mixed } from './lib'\nimport T = Mixed.T\nexport let x: T",
  ...['const x = all', 'const x = all.value', 'const x = all.Fixed.A', 'const x = all.Enums.E.A', 'let x: all.Shape',
    '{ all }', 'enum E { A = all.value }', 'import Z = all.Shape', 'import Z = all.Klass']
    .map((use) => `import * as all from './lib'\nexport ${use}`),
  ...['Klass', 'Base', 'Shape', 'Alias', 'Plain', 'Fixed'].map((name) => decorated(name, `@d x!: ${name}`)),
  ...[
    'x!: Klass', '@d x!: Klass[]', '@d x!: Klass | null', '@d x?: Klass', '@d x!: Klass | string', '@d m(x: Klass) {}',
    'constructor(@d x: Klass) {}', 'constructor(x: Klass) {}', '@d m(): Klass { return 1 }', '@d m(...x: Klass[]) {}',
    '@d get x(): Klass { return 1 }', '@d x!: Promise<Klass>',
  ].map((member) => decorated('Klass', member)),
  ...['Klass',
    'Shape'].map((name) => `import * as all from './lib'\ndeclare const d: any\nexport class C { @d x!: all.${name} }`),
]

const COMMONJS_IMPORTERS = [
  "import all = require('./lib')",
  "import all = require('./lib')\nexport const x = all.value",
  "import all = require('./lib')\nexport const x = all.Fixed.A",
  "import all = require('./lib')\nexport let x: all.Shape",
  "export import all = require('./lib')",
  "import type all = require('./lib')",
  "const all = require('./lib')\nexport {}",
  "export const later = () => require('./lib')",
  "import Only = require('./assigned')\nexport = Only",
]

const OTHER_IMPORTERS = {
  'factory.tsx': "import { h } from './lib'\nexport const x = <a />",
  'pragma.tsx': "/** @jsx value */\nimport { value } from './lib'\nexport const x = <a />",
  'component.tsx': "import { Klass } from './lib'\nexport const x = <Klass />",
  'no-jsx.tsx': "import { h } from './lib'",
  'unused.js': "import { value } from './lib'",
}

const METADATA = { experimentalDecorators: true, emitDecoratorMetadata: true }
const SETTINGS = [
  {},
  { isolatedModules: true },
  { verbatimModuleSyntax: true },
  { preserveConstEnums: true, jsx: 'react-jsx' },
  METADATA,
  { ...METADATA, strict: false, isolatedModules: true },
  { module: 'commonjs', experimentalDecorators: true },
]

const BASE =
  { module: 'esnext', target: 'es2022', lib: ['es5'], types: [], jsx: 'react', jsxFactory: 'h', allowJs: true }

for (const settings of SETTINGS) {
  test(`the imports that are left are those of tsc's output, with ${JSON.stringify(settings)}`, async () => {
    const texts = [...IMPORTERS, ...settings.module ? COMMONJS_IMPORTERS : []]
    const importers = { ...Object.fromEntries(texts.map((text, index) => [`${index}.ts`, text])), ...OTHER_IMPORTERS }
    const compilerOptions = { ...BASE, outDir: 'out', ...settings }
    const root = makeTree({ ...LIBRARY, ...importers, 'tsconfig.json': { compilerOptions } })
    const [graph, emitted] = [await importGraph(root), emittedImports(ts, path.join(root, 'tsconfig.json'))]
    const wrong = Object.entries(importers).flatMap(([name, text]) => {
      const [{ erased, form }] = graph.importsOf(path.join(root, name))
      const isKept = emitted.get(path.join(root, name)).some((target) => !target.includes('node_modules'))
      return isKept === (!erased && form !== 'dynamic') ? [] : [`tsc ${isKept ? 'keeps' : 'erases'}: ${text}`]
    })
    assert.deepEqual(wrong, [])
  })
}

function randomProject(dice) {
  const numbers = Array.from({ length: 24 }, (_, number) => number)
  const statement = (_, at) => {
    const other = dice.pick(numbers)
    const [from, name] = [`from '${dice.pick(['./', '@/'])}${other}'`, dice.pick(['value', 'Shape', 'Fixed']) + other]
    return dice.pick([
      `import { ${name} as a${at} } ${from}\nexport { a${at} as again${dice.pick(numbers)}_${at} }`,
      `import { value${other} as a${at} } ${from}\nconst b${at} = () => a${at}`,
      `import { Shape${other} as a${at} } ${from}\nlet b${at}: a${at}`,
      `import { Fixed${other} as a${at} } ${from}\nconst b${at} = a${at}.A`,
      `export { ${name} as passed${at} } ${from}`,
      `const b${at} = () => import('./${other}')`,
      `import './${other}'`,
    ])
  }
  const own = (number) =>
    `export const value${number} = 1\nexport interface Shape${number} {}\nexport const enum Fixed${number} { A }`
  const compilerOptions = { ...BASE, outDir: 'out', paths: { '@/*': ['./*'] }, isolatedModules: dice.chance(0.5) }
  const files = numbers.map((number) => [`${number}.ts`, [...dice.several(5, statement), own(number)].join('\n')])
  return { ...Object.fromEntries(files), 'tsconfig.json': { compilerOptions } }
}

test("in random projects, the cycles and their shortest routes are those of tsc's output", async () => {
  let cyclesSeen = 0
  for (const seed of seeds(8)) {
    const root = makeTree(randomProject(new Dice(seed)))
    const [graph, emitted] = [await importGraph(root), emittedImports(ts, path.join(root, 'tsconfig.json'))]
    const cycles = graph.cycles()
    assert.deepEqual(cycles.map(({ files, route }) => ({ files, steps: route.length })), cyclesIn(emitted),
      `seed ${seed}`)
    cyclesSeen += cycles.length

    const checker = fileChecker()
    const routes = cycles.map(({ files, route }) => [files[0], route])
    for (const file of graph.files()) {
      const stepsBack = (target) => (target === file ? 0 : distancesFrom(emitted, target).get(file))
      const wanted = emitted.get(file).flatMap((target) => stepsBack(target) + 1 || [])
      const found = checker.cyclesOf(file)
      assert.deepEqual(found.map((route) => route.length).sort(), wanted.sort(), `seed ${seed}, ${file}`)
      routes.push(...found.map((route) => [file, route]))
    }
    for (const [start, route] of routes) {
      assert.deepEqual([start, ...route.map((step) => step.resolution.path)],
        [...route.map((step) => step.file), start])
    }
  }
  assert(cyclesSeen > 0)
})
