export const name = 'greeting'
