export default {
  resolver: 'resolvent/jest',
  // Babel only strips the types and turns `import` into `require`.
  transform: {
    '\\.[jt]s$': ['babel-jest', {
      presets: ['@babel/preset-typescript'],
      plugins: ['@babel/plugin-transform-modules-commonjs'],
    }],
  },
}
