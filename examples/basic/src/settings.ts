export const tick = 1000
