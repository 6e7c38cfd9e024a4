# Builds the wheel and the sdist for a version tag, and keeps them as the run's artifact.
name: Release

on:
  push:
    tags: ['v*']
  workflow_dispatch:

permissions:
  contents: read

jobs:
  build:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      - uses: actions/setup-python@v5
        with:
          python-version: '3.12'

      - name: Check that the tag is the version
        if: github.ref_type == 'tag'
        run: test "$GITHUB_REF_NAME" = "v$(node -p 'require("./package.json").version')"

      - name: Build the sdist, and the wheel from it
        run: |
          python -m pip install build
          python -m build

      - name: Make a report from the wheel, with no Node
        run: |
          python -m venv "$RUNNER_TEMP/clean"
          "$RUNNER_TEMP/clean/bin/pip" install dist/*.whl pandas
          cd examples
          PATH="$RUNNER_TEMP/clean/bin" slotbook new column_profile --execute \
            --set DATA_PATH=penguins.csv --set COLUMN=body_mass_g -o "$RUNNER_TEMP/report.html"
          grep -q body_mass_g "$RUNNER_TEMP/report.html"

      - uses: actions/upload-artifact@v4
        with:
          name: packages
          path: dist/
          if-no-files-found: error
