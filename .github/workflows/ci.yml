name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

# Debian 12 has the oldest supported compilers, and the clang-format that the code follows.
jobs:
  checks:
    runs-on: ubuntu-latest
    container: debian:12
    steps:
      - uses: actions/checkout@v4
      - run: .ci/run

  from-git:
    runs-on: ubuntu-latest
    container: debian:12
    steps:
      - uses: actions/checkout@v4
      - run: scripts/test --only consumers -DMEANCYCLE_TEST_FROM_GIT=ON

  matrix:
    runs-on: ubuntu-latest
    container: debian:12
    strategy:
      fail-fast: false
      matrix:
        preset: [gcc, clang, libcxx, portable, arm64, gcc32, mingw]
    steps:
      - uses: actions/checkout@v4
      - run: scripts/matrix ${{ matrix.preset }}
