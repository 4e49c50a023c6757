// The flags of the running Node that bear on resolution, for hosts that do not pass them on.
'use strict'

const flags = () => [...process.env.NODE_OPTIONS?.split(/\s+/) ?? [], ...process.execArgv]

function preservesSymlinks() {
  return process.env.NODE_PRESERVE_SYMLINKS === '1' || flags().includes('--preserve-symlinks')
}

/** The conditions that `require` matches. */
function requireConditions() {
  const given = flags().flatMap((flag) => (flag.startsWith('--conditions=') ? flag.split(/=(.*)/s, 2) : flag))
  return [
    'require',
    'node',
    ...given.includes('--no-addons') ? [] : ['node-addons'],
    ...process.features.require_module ? ['module-sync'] : [],
    ...given.filter((_, index) => given[index - 1] === '--conditions' || given[index - 1] === '-C'),
  ]
}

module.exports = { preservesSymlinks, requireConditions }
