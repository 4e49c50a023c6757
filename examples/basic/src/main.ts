import { h, render } from 'preact'
import { Timer } from '@/components'
import { tick } from '#settings'

render(h(Timer, { tick }), document.body)
