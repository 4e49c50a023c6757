import { nanoid } from 'nanoid'
import { h } from 'preact'
import { useEffect, useState } from 'preact/hooks'
import { describeDuration } from '../utils/duration'

export function Timer({ tick }: { tick: number }) {
  const [id] = useState(() => nanoid())
  const [elapsed, setElapsed] = useState(0)
  useEffect(() => {
    const timer = setInterval(() => setElapsed((before) => before + tick), tick)
    return () => clearInterval(timer)
  }, [tick])
  return h('p', { id }, `Open for ${describeDuration(elapsed)}`)
}
