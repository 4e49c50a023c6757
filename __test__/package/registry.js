// An npm registry on this machine, with just enough of the protocol to publish to it and to install from it.
// It runs in a worker, so that a test can wait for a package manager synchronously.
'use strict'

const { once } = require('node:events')
const http = require('node:http')
const { json } = require('node:stream/consumers')
const { Worker, isMainThread, parentPort } = require('node:worker_threads')

/** Gives the registry's `url`, and a function to `stop` it. `<url>-/published` lists the names in their order. */
async function startRegistry() {
  const worker = new Worker(__filename)
  const [port] = await once(worker, 'message')
  return { url: `http://127.0.0.1:${port}/`, stop: () => worker.terminate() }
}

function serve() {
  const published = []
  const bodies = new Map()

  function publish({ _attachments: attachments, ...packument }) {
    const [[version, { dist }]] = Object.entries(packument.versions)
    // Some package managers refuse a version that has no date, or a very recent one.
    const time = { [version]: '2020-01-01T00:00:00.000Z' }
    bodies.set(`/${packument.name}`, JSON.stringify({ ...packument, time }))
    bodies.set(new URL(dist.tarball).pathname, Buffer.from(Object.values(attachments)[0].data, 'base64'))
    bodies.set('/-/published', JSON.stringify([...published, packument.name]))
    published.push(packument.name)
  }

  const server = http.createServer(async (request, response) => {
    const known = bodies.get(request.url)
    response.setHeader('content-type', Buffer.isBuffer(known) ? 'application/octet-stream' : 'application/json')
    if (request.method !== 'PUT') return response.writeHead(known ? 200 : 404).end(known ?? '{}')
    const packument = await json(request)
    if (!known) publish(packument)
    response.writeHead(known ? 403 : 201).end('{}')
  })
  server.listen(0, '127.0.0.1', () => parentPort.postMessage(server.address().port))
}

if (!isMainThread) serve()

module.exports = { startRegistry }
