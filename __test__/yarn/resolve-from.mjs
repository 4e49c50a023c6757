// Needs --experimental-import-meta-resolve.
export const resolveFrom = (specifier, parent) => import.meta.resolve(specifier, parent)
