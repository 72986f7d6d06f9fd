multipfa_library(analysis PUBLIC MultiPFA::features MultiPFA::stats)
