import { message } from '@/message.js'

test('each package gets its own @/name', () => {
  expect(message).toBe('Hello app, from greeting! [edition 1]')
})
