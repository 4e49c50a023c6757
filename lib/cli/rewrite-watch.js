// `rewrite --watch`. Each round is a whole rewrite, which leaves alone what is right already, so an event only has to
// say that something has changed.
'use strict'

const fs = require('node:fs')
const path = require('node:path')

/** @import { ForCommand, Round } from '../rewrite.js' */

/** tsc writes many files in a row. A round starts when it has paused for this long. */
const PAUSE_MS = 100
/** How soon a file that looked unfinished is looked at again, if no event comes. */
const RETRY_MS = 500
const DRAFT = /^\.resolvent-.*\.tmp$/

/** @param {string} file */
function statOf(file) {
  try {
    return fs.statSync(file, { bigint: true })
  } catch {
    return undefined
  }
}

/** @param {string} folder @returns {string[]} */
function foldersFrom(folder) {
  try {
    const inner = fs.readdirSync(folder, { withFileTypes: true })
      .filter((entry) => entry.isDirectory() && entry.name !== 'node_modules' && entry.name !== '.git')
    return [folder, ...inner.flatMap(({ name }) => foldersFrom(path.join(folder, name)))]
  } catch {
    return []
  }
}

/** The folder in which it shows when the path is created or removed. @param {string} file @returns {string} */
function nearestFolderAbove(file) {
  const parent = path.dirname(file)
  return parent === file || statOf(parent)?.isDirectory() ? parent : nearestFolderAbove(parent)
}

/** @param {string} folder @param {string} file */
const holds = (folder, file) => (file + path.sep).startsWith(path.join(folder, path.sep))

/** A watcher on each folder, since a recursive one does not outlive its folder, which a clean build removes. */
class Watchers {
  /** @type {Map<string, fs.FSWatcher>} */
  #byFolder = new Map()
  /** The size and time of each file as a round left it. @type {Map<string, string>} */
  #written = new Map()
  /** @type {Pick<ForCommand, 'folders' | 'configs'>} */
  #places = { folders: [], configs: [] }
  /** @type {Set<string>} */
  #touched = new Set()
  #onEvent

  /** @param {() => void} onEvent */
  constructor(onEvent) {
    this.#onEvent = onEvent
  }

  /** Tells whether a folder was added, in which something may have happened unseen. @param {ForCommand} round */
  follow({ folders, configs, written }) {
    this.#places = { folders, configs }
    for (const { file, state } of written) this.#written.set(file, state)
    const wanted = new Set([...folders.flatMap(foldersFrom), ...[...folders, ...configs].map(nearestFolderAbove)])
    for (const folder of this.#byFolder.keys()) if (!wanted.has(folder)) this.#drop(folder)
    return [...wanted].filter((folder) => !this.#byFolder.has(folder) && this.#add(folder)).length > 0
  }

  /** Whether anyone else has changed something since the last call. */
  takeNews() {
    const touched = [...this.#touched]
    this.#touched.clear()
    return touched.some((file) => {
      const stat = statOf(file)
      // Windows also reports the folder of a file that was written.
      if (stat?.isDirectory()) return !this.#byFolder.has(file)
      return !stat || this.#written.get(file) !== `${stat.size} ${stat.mtimeNs}`
    })
  }

  close() {
    for (const folder of this.#byFolder.keys()) this.#drop(folder)
  }

  /** @param {string} folder */
  #add(folder) {
    try {
      const watcher = fs.watch(folder, (event, name) => this.#hear(event, path.join(folder, name ?? 'unknown')))
      this.#byFolder.set(folder, watcher.on('error', () => this.#hear('rename', folder)))
      return true
    } catch (error) {
      if (statOf(folder)) throw error
      // It has just been removed, and the next round finds what to watch in its place.
      this.#hear('rename', folder)
      return false
    }
  }

  /** @param {string} folder */
  #drop(folder) {
    this.#byFolder.get(folder)?.close()
    this.#byFolder.delete(folder)
  }

  /** @param {string} event @param {string} file */
  #hear(event, file) {
    const { folders, configs } = this.#places
    const matters = configs.includes(file) || folders.some((folder) => holds(folder, file) || holds(file, folder))
    if (!matters || DRAFT.test(path.basename(file))) return
    // A folder that was removed and made again is another one, and so are those in it.
    if (event === 'rename' && this.#byFolder.has(file)) {
      for (const folder of this.#byFolder.keys()) if (holds(file, folder)) this.#drop(folder)
    }
    this.#touched.add(file)
    this.#onEvent()
  }
}

/**
 * Runs until the process is ended. It rejects only if the first round does, or if a folder cannot be watched.
 * @param {() => Promise<Round>} rewrite
 * @param {import('./terminal.js').Terminal} err
 * @param {(round: Round) => void} print
 * @returns {Promise<never>}
 */
async function watch(rewrite, err, print) {
  let lastEvent = 0
  let wake = () => {}
  const watchers = new Watchers(() => {
    lastEvent = performance.now()
    wake()
  })
  const sleep = require('node:timers/promises').setTimeout
  /** @param {number} [limit] Milliseconds after which to go on without news. */
  async function waitForNews(limit = Infinity) {
    const end = performance.now() + limit
    for (;;) {
      while (performance.now() - lastEvent < PAUSE_MS) await sleep(PAUSE_MS / 2)
      if (watchers.takeNews() || performance.now() >= end) return
      await (limit < Infinity ? sleep(PAUSE_MS) : new Promise((resolve) => (wake = () => resolve(undefined))))
    }
  }

  try {
    let round = await rewrite()
    let shownProblems = '[]'
    err.line`Watching the output of tsc.`
    for (;;) {
      const { report, forCommand } = round
      // While tsc is at work, a file that seems to be missing may only be late.
      const problems = forCommand.isWaiting ? shownProblems : JSON.stringify(report.problems)
      const isNews = report.rewritten.length > 0 || problems !== shownProblems
      if (isNews) print(forCommand.isWaiting ? { forCommand, report: { ...report, problems: [] } } : round)
      shownProblems = problems
      const hasNewFolders = watchers.follow(forCommand)
      await waitForNews(hasNewFolders ? 0 : forCommand.isWaiting ? RETRY_MS : undefined)
      // A config that is being edited may be broken for a while.
      round = await rewrite().catch((/** @type {Error} */ { message }) => {
        err.line`${err.red('resolvent:')} ${message}`
        return { report: { ...report, rewritten: [] }, forCommand: { ...forCommand, isWaiting: false } }
      })
    }
  } finally {
    watchers.close()
  }
}

module.exports = { watch }
