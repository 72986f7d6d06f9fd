#!/usr/bin/env bash

# shellcheck source=tests/workflows/common.sh
source "$(dirname "$0")/common.sh"

simulate_and_run_directly
"$WORKFLOWS/toppas/run.sh" results labels.tsv a.imzML b.imzML
grep -qi '<html' results/TOPPAS_out/report/*
expect_direct_result results/TOPPAS_out/markers/*
"$WORKFLOWS/toppas/run.sh" --classify classified labels.tsv a.imzML b.imzML
MultiPFAClassify -in_model classified/TOPPAS_out/model/* -in b.imzML -out classes.tsv
expect_direct_classes classes.tsv

# A pipeline that was stored with 1.0.0 names its method in the section test.
cp -r "$WORKFLOWS/toppas" stored
cp "$(dirname "$0")/../end_to_end/released/1.0.0/markers.toppas" stored
stored/run.sh of_stored labels.tsv a.imzML b.imzML
MultiPFA -in a.imzML b.imzML -in_labels labels.tsv -stats:method robust -out direct.tsv
expect_direct_result of_stored/TOPPAS_out/markers/*

simulate_slide_and_run_directly
"$WORKFLOWS/toppas/run.sh" --map map.tsv of_slide patients.tsv slide.imzML
grep -qi '<html' of_slide/TOPPAS_out/slide/*
expect_direct_result of_slide/TOPPAS_out/markers/*
