import { name } from '@/name'
import { exclaim } from './exclaim.js'

export function greet(visitor: string): string {
  return exclaim(`Hello ${visitor}, from ${name}`)
}
