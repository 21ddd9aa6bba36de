name: Checks

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  check:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { system: ubuntu-latest, programs: .venv/bin }
          - { system: windows-latest, programs: .venv/Scripts }
          - { system: macos-latest, programs: .venv/bin }
    runs-on: ${{ matrix.system }}
    timeout-minutes: 90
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
        id: setup
        run: python packaging/bootstrap.py develop
      - name: Lint
        env:
          PYTHONUTF8: "1" # import-linter draws with letters that a pipe on Windows lacks
        run: |
          ${{ matrix.programs }}/ruff check .
          ${{ matrix.programs }}/ruff format --check .
          ${{ matrix.programs }}/mypy
          ${{ matrix.programs }}/lint-imports
      - name: Test
        if: ${{ !cancelled() && steps.setup.outcome == 'success' }}
        run: python packaging/bootstrap.py test
