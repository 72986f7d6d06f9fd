multipfa_library(annotate PUBLIC MultiPFA::features)
