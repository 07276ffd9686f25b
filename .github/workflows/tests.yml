name: Tests

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  test:
    name: ${{ matrix.os }}, Python ${{ matrix.python }}
    runs-on: ${{ matrix.os }}
    timeout-minutes: 40
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, windows-latest, macos-latest]
        python: ["3.11", "3.13"]
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: ${{ matrix.python }}
          cache: pip
      - name: Install what the tests of the real window and of LaTeX need
        if: runner.os == 'Linux'
        run: |
          sudo apt-get update
          sudo apt-get install -y --no-install-recommends xvfb xdotool x11-xkb-utils texlive-latex-base
      - name: Install dbstudy
        run: python -m pip install --editable ".[dev]"
      - name: Lint and types
        if: runner.os == 'Linux'
        run: |
          ruff check .
          ruff format --check .
          lint-imports
          mypy
      - name: Tests
        run: pytest -q -n auto
      - name: The pilot, from stimuli to report
        run: |
          dbstudy generate-stimuli --study pilot
          dbstudy simulate --study pilot
          dbstudy replay --verify --study pilot --simulated
          dbstudy analyze --study pilot --simulated
