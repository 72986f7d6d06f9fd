multipfa_library(features PUBLIC MultiPFA::matrix MultiPFA::signal PRIVATE OpenMP::OpenMP_CXX)
# Lets small functions of the inner loops be inlined, although the code is position-independent.
target_compile_options(multipfa_features PRIVATE -fno-semantic-interposition)
