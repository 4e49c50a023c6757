// Turns a graph of thousands of files into a picture that a person can read: some boxes, and arrows between them.
'use strict'

/**
 * Paths start at the working directory, and have forward slashes.
 * @typedef {{ from: string, to: string, atStart: boolean, inCycle: boolean }} Link One import between two files.
 * @typedef {{ name: string, files: number, inCycle: boolean, isFocus: boolean }} Box
 * @typedef {Link & { imports: number }} Arrow All the imports from one box to another.
 * @typedef {{ nodes: Box[], edges: Arrow[], omitted: { nodes: number, edges: number } }} Picture
 * @typedef {Map<string, string>} Grouping The name of each file's box.
 */

/** What fits on a screen with its text still legible. */
const MOST_BOXES = 20
const MOST_ARROWS = 30

/** The loose files of an opened folder share a box if there are more than this. */
const MOST_LOOSE_FILES = 2

/** `..` does not count as a level. @param {string} file @param {number} depth */
function folderAt(file, depth) {
  const names = file.split('/')
  const end = names.findIndex((name) => name !== '..') + depth
  return end < names.length ? `${names.slice(0, end).join('/')}/` : file
}

/** @type {(files: string[], depth: number) => Grouping} */
const byDepth = (files, depth) => new Map(files.map((file) => [file, folderAt(file, depth)]))

/** The boxes that take the place of a folder's. @param {string} folder @param {string[]} files */
function partsOf(folder, files) {
  const loose = files.filter((file) => !file.includes('/', folder.length))
  const sharesBox = loose.length > MOST_LOOSE_FILES && loose.length < files.length
  /** @type {Map<string, string[]>} */
  const parts = new Map()
  for (const file of files) {
    const name = file.slice(0, file.indexOf('/', folder.length) + 1) || (sharesBox ? `${folder || './'}*` : file)
    if (!parts.get(name)?.push(file)) parts.set(name, [file])
  }
  return parts
}

/**
 * Opens the largest folder again and again, as long as the boxes fit. A folder with too many parts to fit keeps its
 * smaller ones in one box.
 * @param {string[]} files
 * @returns {Grouping}
 */
function byRoom(files) {
  if (files.length <= MOST_BOXES) return byDepth(files, Infinity)
  const [boxes, settled] = [new Map([['', files]]), new Set()]
  const bySize = (/** @type {Iterable<[string, string[]]>} */ all) => [...all].sort((a, b) => b[1].length - a[1].length)
  for (;;) {
    const [folder, inside] = bySize(boxes).find(([name]) => /(^|\/)$/.test(name) && !settled.has(name)) ?? []
    if (folder === undefined || !inside) break
    settled.add(folder)
    const [parts, room] = [bySize(partsOf(folder, inside)), MOST_BOXES - boxes.size + 1]
    const isLarge = inside.length > files.length / 4
    // A few files of a long flat list would say nothing of the rest.
    const shown = parts.length <= room ? parts : parts.slice(0, room - 1).filter(([name]) => name.endsWith('/'))
    if (parts.length > room && !(isLarge && shown.length > 0)) continue
    if (parts.length > 1 && inside.length < files.length / MOST_BOXES) continue
    boxes.delete(folder)
    for (const [name, part] of shown) boxes.set(name, part)
    const rest = parts.filter(([name]) => !boxes.has(name)).flatMap(([, part]) => part)
    if (rest.length > 0) boxes.set(`${folder || './'}…`, rest)
  }
  return new Map([...boxes].flatMap(([name, inside]) =>
    inside.map((file) => [file, inside.length > 1 ? name || './' : file])))
}

/**
 * The links on the ways of at most `steps` imports that start or end in the focus.
 * @param {Link[]} links
 * @param {Set<string>} focus
 * @param {number} steps
 */
function linksAround(links, focus, steps) {
  const kept = new Set()
  for (const [near, far] of /** @type {const} */ ([['from', 'to'], ['to', 'from']])) {
    /** @type {Map<string, Link[]>} */
    const byNearEnd = new Map()
    for (const link of links) if (!byNearEnd.get(link[near])?.push(link)) byNearEnd.set(link[near], [link])
    const distances = new Map([...focus].map((file) => [file, 0]))
    for (const [file, distance] of distances) {
      for (const link of distance < steps ? byNearEnd.get(file) ?? [] : []) {
        kept.add(link)
        if (!distances.has(link[far])) distances.set(link[far], distance + 1)
      }
    }
  }
  return links.filter((link) => kept.has(link))
}

/**
 * @param {Grouping} grouping
 * @param {Link[]} links
 * @param {Set<string>} cyclic The files that are part of a cycle.
 * @param {Set<string>} [focus]
 * @returns {Picture}
 */
function pictureOf(grouping, links, cyclic, focus = new Set()) {
  /** @type {Map<string, Box>} */
  const boxes = new Map()
  for (const [file, name] of grouping) {
    const box = boxes.get(name) ?? { name, files: 0, inCycle: false, isFocus: focus.has(file) }
    boxes.set(name, { ...box, files: box.files + 1, inCycle: box.inCycle || cyclic.has(file) })
  }
  /** @type {Map<string, Arrow>} */
  const arrows = new Map()
  for (const link of links) {
    const [from, to] = [grouping.get(link.from), grouping.get(link.to)]
    if (!from || !to || (from === to && from !== link.from)) continue
    const arrow = arrows.get(`${from}\0${to}`) ?? { from, to, imports: 0, atStart: false, inCycle: false }
    arrow.imports++
    arrow.atStart ||= link.atStart
    arrow.inCycle ||= link.inCycle
    arrows.set(`${from}\0${to}`, arrow)
  }
  const sorted = (/** @type {Map<string, any>} */ map) => [...map.keys()].sort().map((key) => map.get(key))
  return { nodes: sorted(boxes), edges: sorted(arrows), omitted: { nodes: 0, edges: 0 } }
}

/**
 * Where folders import nearly all others, the arrows hide the structure. This keeps each box's strongest arrow, and
 * then the strongest of the rest, those in cycles first. It drops the boxes that have no arrow and no cycle.
 * @param {Picture} picture
 * @returns {Picture}
 */
function thinned({ nodes, edges }) {
  const byStrength = edges.toSorted((a, b) => b.imports - a.imports)
  const kept = new Set(nodes.flatMap(({ name }) =>
    byStrength.find(({ from, to }) => from === name || to === name) ?? []))
  const inCycles = byStrength.filter((arrow) => arrow.inCycle).slice(0, MOST_ARROWS / 3)
  for (const arrow of [...inCycles, ...byStrength]) if (kept.size < MOST_ARROWS) kept.add(arrow)
  const linked = new Set(edges.flatMap(({ from, to }) => [from, to]))
  const isCrowded = edges.length > 0 && nodes.length > MOST_BOXES / 2
  const shown = nodes.filter(({ name, inCycle }) => !isCrowded || inCycle || linked.has(name))
  const omitted = { nodes: nodes.length - shown.length, edges: edges.length - kept.size }
  return { nodes: shown, edges: edges.filter((arrow) => kept.has(arrow)), omitted }
}

module.exports = { byDepth, byRoom, linksAround, pictureOf, thinned }
