export { bracket } from './bracket'
