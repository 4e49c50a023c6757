import ms from 'ms'

export const describeDuration = (milliseconds: number) => ms(milliseconds, { long: true })
