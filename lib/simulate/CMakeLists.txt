multipfa_library(simulate PUBLIC MultiPFA::labels MultiPFA::stats PRIVATE MultiPFA::signal)
# Fused multiply-adds round differently, and a seed should give the same bytes on every machine.
target_compile_options(multipfa_simulate PRIVATE -ffp-contract=off -ftree-vectorize)
