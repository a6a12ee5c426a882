# Untried: it has been checked against GitHub's schema, and has never run there.
# It has a file of its own, because GitHub disables the whole of a scheduled workflow when a
# repository has been idle for 60 days.
name: monthly

on:
  schedule:
    - cron: "17 4 3 * *"
  workflow_dispatch:

permissions:
  contents: read

jobs:
  rerun:
    # From nothing: no cache and no mirror, so every pinned file comes from its real address.
    runs-on: ubuntu-latest
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with:
          python-version: "3.14"
      - run: ./run --data observed
      - uses: actions/upload-pages-artifact@v5
        with:
          path: build/report
      - name: List what moved against the committed results
        continue-on-error: true
        run: .venv/bin/dronelib compare

  publish:
    needs: rerun
    runs-on: ubuntu-latest
    permissions:
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.pages.outputs.page_url }}
    steps:
      - id: pages
        uses: actions/deploy-pages@v5
