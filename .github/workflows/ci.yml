name: CI

on: [push, pull_request]

permissions:
  contents: read

jobs:
  checks:
    runs-on: ubuntu-latest
    strategy:
      matrix:
        python: ["3.11", "3.13"]
    steps:
      - uses: actions/checkout@v4
        with:
          path: ratingcore
      # The real data is not ours to publish. docs/accuracy.md says how to lay it out.
      - uses: actions/checkout@v4
        if: vars.RATINGCORE_DATA_REPOSITORY != ''
        with:
          repository: ${{ vars.RATINGCORE_DATA_REPOSITORY }}
          token: ${{ secrets.RATINGCORE_DATA_TOKEN || github.token }}
          path: data
      - if: vars.RATINGCORE_DATA_REPOSITORY == ''
        run: |
          echo "::warning::RATINGCORE_DATA_REPOSITORY is not set, so the tests on real data are skipped."
          echo "RATINGCORE_WITHOUT_DATA=1" >> "$GITHUB_ENV"
      - uses: actions/setup-python@v5
        with:
          python-version: ${{ matrix.python }}
      - run: bash ratingcore/.ci/run
        env:
          RATINGCORE_DATA: ${{ github.workspace }}/data
