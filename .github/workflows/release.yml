# A tag such as v0.1.0 gives a draft release. A run by hand only builds. Nothing is sent to a package registry.
name: Release

on:
  push:
    tags: ["v[0-9]*"]
  workflow_dispatch:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  versions:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - run: .github/scripts/check-versions.sh "$TAG"
        env:
          TAG: ${{ github.ref_type == 'tag' && github.ref_name || '' }}

  native:
    name: Wheel and binary for ${{ matrix.target }}
    needs: versions
    runs-on: ${{ matrix.runner }}
    strategy:
      fail-fast: false
      matrix:
        include:
          - { runner: ubuntu-24.04, target: x86_64-unknown-linux-gnu }
          - { runner: ubuntu-24.04-arm, target: aarch64-unknown-linux-gnu }
          - { runner: macos-15-intel, target: x86_64-apple-darwin }
          - { runner: macos-15, target: aarch64-apple-darwin }
          - { runner: windows-2025, target: x86_64-pc-windows-msvc }
    steps:
      - name: Keep line ends as they are
        run: git config --global core.autocrlf false
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - uses: actions/setup-python@v6
        with:
          python-version: "3.13"
      - run: python -m pip install cibuildwheel==4.4.0
      # Its settings are in bindings/python/pyproject.toml.
      - name: Build and test the wheel
        run: python -m cibuildwheel bindings/python --output-dir dist
      - run: python .github/scripts/archive_command.py dist "$TARGET"
        env:
          TARGET: ${{ matrix.target }}
      - uses: actions/upload-artifact@v6
        with:
          name: ${{ matrix.target }}
          path: dist/*
          if-no-files-found: error

  npm:
    name: The npm tarball
    needs: versions
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - uses: actions/setup-node@v6
        with:
          node-version: 22
          package-manager-cache: false
      - run: mkdir ../../dist && npm pack --pack-destination ../../dist
        working-directory: bindings/node
      - name: Try the tarball
        working-directory: ${{ runner.temp }}
        run: |
          npm install --prefix . "$GITHUB_WORKSPACE"/dist/apib-*.tgz
          node_modules/.bin/apib check "$GITHUB_WORKSPACE/corpus/library.apib"
      - uses: actions/upload-artifact@v6
        with:
          name: npm
          path: dist/*
          if-no-files-found: error

  draft:
    if: github.event_name == 'push'
    needs: [native, npm]
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v7
        with:
          merge-multiple: true
      - run: sha256sum apib-* > SHA256SUMS
      - run: gh release create "$GITHUB_REF_NAME" --draft --verify-tag --generate-notes apib-* SHA256SUMS
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
