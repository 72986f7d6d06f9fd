find_package(hwy REQUIRED)
multipfa_library(signal PUBLIC MultiPFA::spectra PRIVATE Eigen3::Eigen hwy::hwy)
# Lets small functions of the inner loops be inlined although the code is position-independent, and
# their loops be vectorised.
target_compile_options(multipfa_signal PRIVATE -fno-semantic-interposition $<$<CONFIG:Release>:-O3>)
# Highway compiles these files once for each instruction set, by including them again.
set_source_files_properties(src/span_sums.cpp src/point_kernels.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
set_source_files_properties(src/point_kernels.cpp PROPERTIES COMPILE_OPTIONS -ffp-contract=off)
