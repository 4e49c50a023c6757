name: Release

# A tag publishes. A run started by hand stops at the tarballs.
on:
  push:
    tags: ['v*']
  workflow_dispatch:

permissions:
  contents: read

env:
  RUST: '1.95'

jobs:
  build:
    name: ${{ matrix.platform }}
    runs-on: ${{ matrix.runner }}
    strategy:
      fail-fast: false
      matrix:
        include:
          - { platform: darwin-arm64, runner: macos-15 }
          - { platform: darwin-x64, runner: macos-15-intel }
          # A binary needs the glibc it was built with or a later one, hence the old Debian.
          - { platform: linux-arm64-gnu, runner: ubuntu-24.04-arm, image: 'node:20-bullseye' }
          - { platform: linux-arm64-musl, runner: ubuntu-24.04-arm, image: 'node:20-alpine' }
          - { platform: linux-x64-gnu, runner: ubuntu-24.04, image: 'node:20-bullseye' }
          - { platform: linux-x64-musl, runner: ubuntu-24.04, image: 'node:20-alpine' }
          - { platform: win32-arm64-msvc, runner: windows-11-arm }
          - { platform: win32-x64-msvc, runner: windows-2025 }
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - if: ${{ !matrix.image }}
        uses: actions/setup-node@v4
        with:
          node-version: 20
      - if: ${{ !matrix.image }}
        name: Build and test
        run: |
          rustup toolchain install "$RUST" --profile minimal
          rustup default "$RUST"
          npm test
      - if: ${{ matrix.image }}
        name: Build and test in ${{ matrix.image }}
        run: |
          docker run --rm --env RUST --env CI --volume "$PWD:/project" --workdir /project ${{ matrix.image }} sh -ec '
            if command -v apk; then apk add --no-cache bash build-base curl git; fi
            curl --proto =https -sSf https://sh.rustup.rs | sh -s -- -y --profile minimal --default-toolchain "$RUST"
            . "$HOME/.cargo/env"
            npm test
          '
      - uses: actions/upload-artifact@v4
        with:
          name: binary-${{ matrix.platform }}
          path: resolvent.${{ matrix.platform }}.node
          if-no-files-found: error

  publish:
    needs: build
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 24
      - uses: actions/download-artifact@v4
        with:
          pattern: binary-*
          merge-multiple: true
          path: binaries
      - run: node scripts/release.js binaries tarballs > publish-order.txt
      - uses: actions/upload-artifact@v4
        with:
          name: tarballs
          path: tarballs
      - if: ${{ github.ref_type == 'tag' }}
        name: Publish
        env:
          NPM_TOKEN: ${{ secrets.NPM_TOKEN }}
        run: |
          version=$(node --print 'require("./package.json").version')
          if [ "$GITHUB_REF_NAME" != "v$version" ]; then
            echo "The tag is $GITHUB_REF_NAME, but package.json says $version." >&2
            exit 1
          fi
          registry=$(npm config get registry)
          npm config set "${registry#https:}:_authToken" "$NPM_TOKEN"
          xargs --max-args=1 npm publish < publish-order.txt
