name: Bundles

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  bundle:
    strategy:
      fail-fast: false
      matrix:
        include:
          # A Linux bundle needs the glibc that it was built with, or a later one.
          - { system: ubuntu-22.04, python: .venv/bin/python }
          - { system: windows-latest, python: .venv/Scripts/python }
          - { system: macos-latest, python: .venv/bin/python }
    runs-on: ${{ matrix.system }}
    timeout-minutes: 60
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
          cache: pip
          cache-dependency-path: packaging/constraints.txt
      - name: Set up
        run: python packaging/bootstrap.py develop
      - name: Build
        run: ${{ matrix.python }} packaging/build.py
      - name: Smoke-test
        run: ${{ matrix.python }} -m pytest tests/smoke/test_bundle.py
      - uses: actions/upload-artifact@v4
        with:
          name: toursmith-${{ runner.os }}
          path: dist/toursmith-*
          if-no-files-found: error
