// The example monorepo, with an app that uses an alias in every way that Vite allows.
'use strict'

const { pathToFileURL } = require('node:url')
const { canMakeSymlinks } = require('../support/tree.js')
const { exampleProject } = require('./support.js')

const APP = 'packages/app'

/** Each has the Vitest of its time: 2, 3, 4 and 4. */
const VITES = ['vite5', 'vite6', 'vite7', 'vite8']

const viteConfig = (extra = '') => `
  import vue from '@vitejs/plugin-vue'
  import resolvent from 'resolvent/vite'
  import example from './vite.config.js'
  const virtual = {
    name: 'virtual',
    resolveId: (id) => (id === 'virtual:name' ? '\\0name' : null),
    load: (id) => (id === '\\0name' ? "export { name as default } from '@/name'" : null),
  }
  export default {
    ...example,
    plugins: [vue(), resolvent(), virtual],
    build: { ...example.build, minify: false, assetsInlineLimit: 0 },
    // Vite 5 calls Sass through an interface that Sass warns about, unless it is told otherwise.
    css: { preprocessorOptions: { scss: { api: 'modern' } } },
    ${extra}
  }`

const commonJs = (name, text) => ({
  [`node_modules/${name}/package.json`]: { name, version: '1.0.0' },
  [`node_modules/${name}/index.js`]: `module.exports = { text: '${text}' }`,
})

/** What `values` in src/values.ts must be, however it is run. */
const VALUES = {
  message: 'Hello app, from greeting! [edition 1]',
  raw: 'raw text',
  vue: 'app',
  virtual: 'app',
  glob: ['one', 'two'],
  template: 'lazy two',
  legacy: 'from the legacy package',
  shadowed: 'from the project',
  swapped: 'from the substitute package',
  typesOnly: 'from the package with mapped types',
  sameModule: true,
  mention: "import 'shadowed'",
}

const FILES = {
  ...commonJs('legacy', VALUES.legacy),
  ...commonJs('shadowed', 'from the shadowed package'),
  ...commonJs('substitute', VALUES.swapped),
  ...commonJs('retyped', VALUES.typesOnly),
  'tsconfig.paths.json': {
    compilerOptions: {
      paths: {
        '@/*': [`./${APP}/override/*`, `./${APP}/src/*`],
        '/@/*': [`./${APP}/src/*`],
        '@pure': ['./packages/pure/index.ts'],
        shadowed: [`./${APP}/src/shadow.ts`],
        swapped: ['./node_modules/substitute'],
        retyped: [`./${APP}/src/retyped.d.ts`],
        '*': ['./node_modules/*'],
      },
    },
  },
  'packages/pure/package.json': { name: 'pure', sideEffects: false },
  'packages/pure/index.ts': "globalThis.effect = 'UNUSED SIDE EFFECT'\nexport const unused = 1",
}

const APP_FILES = {
  'tsconfig.app.json': { extends: ['../../tsconfig.base.json', '../../tsconfig.paths.json'], include: ['src'] },
  'full.config.js': viteConfig(),
  'index.html': '<link rel="icon" href="data:,"><h1></h1><script type="module">import "@/full"</script>',
  'src/values.ts': `
    import legacy from 'legacy'
    import retyped from 'retyped'
    import { text as shadowed } from 'shadowed'
    import swapped from 'swapped'
    import { unused } from '@pure'
    import virtual from 'virtual:name'
    import Card from '@/Card.vue'
    import { message } from '@/message'
    import raw from '@/note.txt?raw'
    import * as byAlias from '/@/twin'
    import * as byPath from './twin'
    const page = String(Date.now()) && 'two'
    export const values = import(\`@/lazy/\${page}.ts\`).then((loaded) => ({
      message,
      raw,
      vue: Card.label,
      virtual,
      glob: Object.values(import.meta.glob('@/pages/*.ts', { eager: true, import: 'default' })),
      template: loaded.default,
      legacy: legacy.text,
      shadowed,
      swapped: swapped.text,
      typesOnly: retyped.text,
      sameModule: byAlias.identity === byPath.identity,
      mention: "import 'shadowed'",
    }))
    export const never = () => unused`,
  'src/print.ts': "import { values } from '@/values'\nvalues.then((all) => console.log(JSON.stringify(all)))",
  'src/full.ts': `
    import '@/styles/main.css'
    import '@/styles/main.scss'
    import { values } from '@/values'
    const worker = new Worker(new URL('@/worker.ts', import.meta.url), { type: 'module' })
    const fromWorker = new Promise((resolve) => (worker.onmessage = ({ data }) => resolve(data)))
    const asset = fetch(new URL('@/images/logo.svg', import.meta.url)).then((response) => response.text())
    Promise.all([values, fromWorker, asset]).then(([values, worker, asset]) => {
      const heading = document.querySelector('h1')
      const { order, zIndex, flexGrow, backgroundImage } = getComputedStyle(heading)
      const style = { order, zIndex, flexGrow, backgroundImage }
      heading.textContent = JSON.stringify({ values, worker, asset, style })
    })`,
  'src/worker.ts': "import { edition } from '@/settings'\npostMessage(`worker of edition ${edition}`)",
  'src/Card.vue': `
    <script lang="ts">
    import { name } from '@/name'
    export default { label: name }
    </script>
    <template><img src="@/images/logo.svg"></template>
    <style>@import '@/styles/card.css';</style>`,
  'src/note.txt': VALUES.raw,
  'src/shadow.ts': `export const text = '${VALUES.shadowed}'`,
  'src/retyped.d.ts': 'export const text: string',
  'src/twin.js': 'export const identity = {}',
  'src/twin.ts': 'export const identity = {}',
  'src/pages/one.ts': "export default 'one'",
  'src/pages/two.ts': "export default 'two'",
  'src/lazy/two.ts': "export default 'lazy two'",
  'src/images/logo.svg': '<svg id="logo"/>',
  'src/images/paper.svg': '<svg id="paper"/>',
  'src/styles/main.css': "@import '@/styles/theme';\nh1 { background-image: url(@/images/paper.svg) }",
  'src/styles/theme.css': 'h1 { order: 11 }',
  'src/styles/theme.ts': '',
  'src/styles/main.scss': "@use '@/styles/sizes';\nh1 { z-index: sizes.$layer }",
  'src/styles/_sizes.scss': '$layer: 22;',
  'src/styles/card.css': 'h1 { flex-grow: 33 }',
}

/** The example's config names Vite's default conditions, which Vite 5 does not export and adds by itself. */
function viteExample(host) {
  const project = exampleProject(host)
  if (!canMakeSymlinks()) {
    // A copy of the workspace package in node_modules would have no aliases, so the app imports it by its path.
    const message = project.read(`${APP}/src/message.ts`).replace('@example/greeting', '../../greeting/src/index.ts')
    project.write({ [`${APP}/src/message.ts`]: message })
  }
  if (host !== 'vite5') return project
  const config = project.read(`${APP}/vite.config.js`).replace(/import .* from 'vite'|, \.\.\.default\w+/g, '')
  return project.write({ [`${APP}/vite.config.js`]: config })
}

function viteProject(host) {
  const inApp = Object.entries(APP_FILES).map(([file, content]) => [`${APP}/${file}`, content])
  return viteExample(host).write({ ...FILES, ...Object.fromEntries(inApp) })
}

/** The project's own Vite, in this process. */
const importVite = (project) => import(pathToFileURL(project.path('node_modules/vite/dist/node/index.js')))

module.exports = { APP, VALUES, VITES, importVite, viteConfig, viteExample, viteProject }
