name: CI

on:
  push:
    branches: [main]
  pull_request:
  workflow_call:

permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-latest
    # .ci/run installs Debian 12's packages.
    container:
      image: rust:1.95-bookworm
      # Browsers need more shared memory than Docker's 64 MB, and a process that reaps their children.
      options: --init --shm-size 2g
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v4
        with:
          # The comparison with earlier releases builds them from history.
          fetch-depth: 0
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - uses: mamba-org/setup-micromamba@v2
      - run: git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - run: rustup component add clippy rustfmt
      - run: rustup target add wasm32-unknown-unknown x86_64-pc-windows-gnu
      - run: .ci/run
      - uses: actions/upload-artifact@v4
        with:
          name: archives-linux
          path: dist/scan-*
