name: CI

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:

permissions:
  contents: read

env:
  GO_SERIES: "1.26.x" # go.mod would ask for the first release of the series, not its newest patch

jobs:
  checks:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-go@v5
        with:
          go-version: ${{ env.GO_SERIES }}
          check-latest: true
      - uses: actions/setup-python@v5 # for pip, which fetches HiGHS
        with:
          python-version: "3.12"
      - run: bash .ci/run

  test:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, ubuntu-24.04-arm, macos-latest, macos-15-intel, windows-latest]
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-go@v5
        with:
          go-version: ${{ env.GO_SERIES }}
          check-latest: true
      - uses: actions/setup-python@v5
        with:
          python-version: "3.12"
      - run: go run ./cmd/eca solve testcases/eight-zone/day.dat
      - run: go test ./...
      - run: bash .ci/python

  release:
    if: startsWith(github.ref, 'refs/tags/v')
    needs: [checks, test]
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0
      - uses: actions/setup-go@v5
        with:
          go-version: ${{ env.GO_SERIES }}
          check-latest: true
      - uses: actions/setup-python@v5
        with:
          python-version: "3.12"
      - uses: goreleaser/goreleaser-action@v6
        with:
          version: v2.17.0
          args: release --clean
        env:
          GITHUB_TOKEN: ${{ secrets.GITHUB_TOKEN }}
