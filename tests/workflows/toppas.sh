#!/usr/bin/env bash

# shellcheck source=tests/workflows/common.sh
source "$(dirname "$0")/common.sh"

simulate_and_run_directly
"$WORKFLOWS/toppas/run.sh" results labels.tsv a.imzML b.imzML
grep -qi '<html' results/TOPPAS_out/report/*
expect_direct_result results/TOPPAS_out/markers/*
