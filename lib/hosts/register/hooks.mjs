// What `module.register` loads on its own thread, in a Node that has no `module.registerHooks`.
export { resolveOffThread as resolve } from './import.js'
