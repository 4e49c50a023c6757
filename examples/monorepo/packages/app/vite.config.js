import resolvent from 'resolvent/vite'
import { defaultClientConditions, defaultServerConditions } from 'vite'

export default {
  plugins: [resolvent()],
  // Not for aliases: this has Vite load the sources of @example/greeting, so that it needs no build.
  resolve: { conditions: ['source', ...defaultClientConditions] },
  ssr: { resolve: { conditions: ['source', ...defaultServerConditions] } },
  build: { outDir: 'dist/site' },
}
