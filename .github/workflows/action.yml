# Tries this repository's own action on each kind of runner.
name: Action

on:
  pull_request:
    paths: [action.yml, .github/scripts/action-*, .github/workflows/action.yml]
  workflow_dispatch:

permissions:
  contents: read

jobs:
  check:
    runs-on: ${{ matrix.runner }}
    strategy:
      matrix:
        runner: [ubuntu-24.04, macos-15, windows-2025]
    steps:
      - name: Keep line ends as they are
        run: git config --global core.autocrlf false
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - id: apib
        uses: ./
        with:
          paths: |
            corpus/library.apib
            corpus/includes
          args: --deny-warnings
          upload: false
      - run: test -s "$SARIF"
        shell: bash
        env:
          SARIF: ${{ steps.apib.outputs.sarif-file }}
