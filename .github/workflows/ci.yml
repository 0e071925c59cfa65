name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: ${{ github.event_name == 'pull_request' }}

jobs:
  test:
    runs-on: ubuntu-24.04
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      # The oldest Node that the project supports. The set-up fetches a Node 22 for the tests.
      - uses: actions/setup-node@v5
        with:
          node-version: 20
      # For that Node, and mbedTLS.
      - uses: mamba-org/setup-micromamba@v2
      - run: bash .ci/run
