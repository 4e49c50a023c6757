'use strict'

const assert = require('node:assert/strict')
const fs = require('node:fs')
const path = require('node:path')
const { test } = require('node:test')
const { fileChecker, importGraph } = require('../..')
const { Dice, seeds } = require('../support/dice.js')
const { canMakeSymlinks, link, makeTree, writeTree } = require('../support/tree.js')

const FOLDERS = ['src', 'src/a', 'lib']
const NAMES = ['a.ts', 'a.js', 'b.ts', 'c.tsx', 'index.ts', 'd.vue', 'e.css']
const SPECIFIERS = ['./a', './b', './c', '.', '..', '../a', '../lib', '@/a', '@/b', '#a', 'pkg', './d.vue', './e.css']

function textFor(dice, name) {
  if (name.endsWith('.css')) return `@import '${dice.pick(['./e.css', '../e.css', '@/e.css'])}';`
  const statement = () => dice.pick([
    "import '%'", "export { x } from '%'", "export { x } from '%'", "export * from '%'", "export type * from '%'",
    "import('%')",
    "require('%')", "import.meta.glob('./*.ts', { eager: true })",
  ]).replace('%', dice.pick(SPECIFIERS))
  const own = dice.pick(['', 'export const x = 1', 'export type x = 1', 'export const enum x {}', 'export {'])
  const script = [...dice.several(3, statement), own].join('\n')
  return name.endsWith('.vue') ? `<script>${script}</script>` : script
}

/** Changes something on the disk, and gives the paths that a watcher would report. */
function change(dice, root) {
  const [folder, name] = [dice.pick(FOLDERS), dice.pick(NAMES)]
  const write = (file, content) => (writeTree(root, { [file]: content }), [path.join(root, file)])
  const remove = (file) => (fs.rmSync(path.join(root, file), { recursive: true, force: true }), [path.join(root, file)])
  const edit = () => write(`${folder}/${name}`, textFor(dice, name))
  const paths = { '@/*': [`./${folder}/*`] }
  return dice.pick([
    edit, edit, edit, edit, edit, edit, edit, edit,
    () => remove(`${folder}/${name}`),
    () => remove(dice.pick([folder, 'tsconfig.json', 'src/tsconfig.json', 'src/package.json', '.gitignore'])),
    () => write(dice.pick(['tsconfig.json', 'src/tsconfig.json']), {
      compilerOptions: { module: 'preserve', paths,
        [dice.pick(['isolatedModules', 'verbatimModuleSyntax', 'strict'])]: true },
    }),
    () => write(dice.pick(['package.json', 'src/package.json']), {
      imports: { '#a': `./${dice.pick(NAMES)}` }, resolvent: { exclude: dice.chance(0.3) ? ['a'] : [] },
    }),
    () => write('vite.config.js', `export default { resolve: { alias: { pkg: '/${folder}' } } }`),
    () => write('index.html', `<script type="importmap">{"imports":{"pkg":"./${folder}/a.js"}}</script>
      <script type="module" src="${dice.pick(FOLDERS)}/a.js"></script>`),
    () => write('.gitignore', folder),
    () => (canMakeSymlinks() ? write('node_modules/pkg', link(`../${folder}`)) : []),
  ])()
}

function contentsOf(graph, root) {
  const files = graph.files()
  return {
    files,
    imports: files.map((file) => graph.importsOf(file)),
    importers: files.map((file) => graph.importersOf(file)),
    cycles: [graph.cycles(), graph.cycles({ dynamic: true, types: true })],
    affected: graph.affectedBy([path.join(root, 'src/a.ts')]),
    unfollowed: graph.unfollowed(),
  }
}

test('after any changes, a graph and a checker answer as new ones do', async () => {
  let cyclesSeen = 0
  for (const seed of seeds(5)) {
    const [dice, root] = [new Dice(seed), makeTree()]
    for (let step = 0; step < 30; step++) change(dice, root)
    const [graph, checker] = [await importGraph(root), fileChecker()]
    for (let step = 0; step < 12; step++) {
      const changed = dice.several(2, () => change(dice, root)).flat()
      graph.invalidate(changed)
      checker.invalidate(changed)
      const wanted = contentsOf(await importGraph(root), root)
      assert.deepEqual(contentsOf(graph, root), wanted, `seed ${seed}, step ${step}`)
      const answers = (subject) => wanted.files.map((file) => subject.cyclesOf(file))
      assert.deepEqual(answers(checker), answers(fileChecker()), `seed ${seed}, step ${step}`)
      cyclesSeen += wanted.cycles[0].length
    }
  }
  assert(cyclesSeen > 0)
})

test('only the files that were named are read again', async () => {
  const root = makeTree({ 'a.ts': '', 'b.ts': '' })
  const [graph, at] = [await importGraph(root), (file) => path.join(root, file)]
  writeTree(root, { 'a.ts': "import './b'", 'b.ts': "import './a'", 'c.ts': "import './a'" })
  const counts = () => graph.files().map((file) => graph.importsOf(file).length)
  graph.invalidate(at('a.ts'))
  assert.deepEqual(counts(), [1, 0])
  graph.invalidate(at('c.ts'))
  assert.deepEqual(counts(), [1, 0, 1])
})
