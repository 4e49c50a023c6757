export const edition = 1
