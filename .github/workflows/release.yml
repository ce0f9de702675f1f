name: Release

on:
  push:
    tags: ["v*"]

permissions:
  contents: read

jobs:
  # Its last stages make and check the archives for Linux, Windows and the playground.
  ci:
    uses: ./.github/workflows/ci.yml

  macos:
    runs-on: macos-latest
    steps:
      - uses: actions/checkout@v4
      - run: scripts/release native
      - run: tests/release/check
      - uses: actions/upload-artifact@v4
        with:
          name: archives-macos
          path: dist/scan-*

  publish:
    needs: [ci, macos]
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v4
      - uses: actions/download-artifact@v4
        with:
          pattern: archives-*
          merge-multiple: true
          path: dist
      # This finds no file, and fails, unless the tag is the version in Cargo.toml.
      - run: shasum --algorithm 256 "scan-${GITHUB_REF_NAME#v}-"* >SHA256SUMS
        working-directory: dist
      - name: Take the notes from the changelog
        run: awk -v version="${GITHUB_REF_NAME#v}" '/^## / { wanted = $2 == version; next } wanted' CHANGELOG.md >notes.md
      - name: Require a section in the changelog
        run: grep -q . notes.md
      - run: gh release create "$GITHUB_REF_NAME" dist/* --verify-tag --notes-file notes.md
        env:
          GH_TOKEN: ${{ github.token }}
