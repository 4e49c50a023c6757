// Builds the app in the working directory into dist/main.js.
'use strict'

const path = require('node:path')
const webpack = require('webpack')
const { entryFile } = require('../lib/places.js')
const { timedUntilCallback } = require('./stopwatch.js')

/** Times webpack's whole resolver, since the plugins hand their candidates back to it. */
const stopwatch = (compiler) => compiler.resolverFactory.hooks.resolver.for('normal').tap('stopwatch', (resolver) => {
  resolver.resolve = timedUntilCallback(resolver.resolve)
})

const extensions = ['.ts', '.tsx', '.js']
const CONFIGS = {
  resolvent: () => ({ plugins: [require(entryFile('resolvent/webpack'))()] }),
  'tsconfig-paths-webpack-plugin'() {
    const { TsconfigPathsPlugin } = require('tsconfig-paths-webpack-plugin')
    return { resolve: { plugins: [new TsconfigPathsPlugin({ extensions, baseUrl: process.cwd() })] } }
  },
  'resolve.tsconfig': () => ({ resolve: { tsconfig: true } }),
}
const { plugins = [], resolve } = CONFIGS[process.env.BENCH_CONTENDER]()

webpack({
  mode: 'development',
  devtool: false,
  target: 'node',
  entry: './src/main.ts',
  output: { path: path.resolve('dist'), library: { type: 'commonjs2' } },
  module: { rules: [{ test: /\.tsx?$/, loader: require.resolve('./webpack-loader.js') }] },
  resolve: { extensions, extensionAlias: { '.js': extensions }, ...resolve },
  plugins: [...plugins, stopwatch],
}, (error, stats) => {
  if (error || stats.hasErrors()) throw error ?? new Error(stats.toString('errors-only'))
})
