multipfa_library(analysis PUBLIC MultiPFA::features MultiPFA::stats PRIVATE OpenMP::OpenMP_CXX)
