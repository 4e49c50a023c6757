import { greet } from '@example/greeting'
import { edition } from '#settings'
import { bracket } from '@/format'
import { name } from '@/name.js'

export const message = `${greet(name)} ${bracket(`edition ${edition}`)}`
