multipfa_library(io PRIVATE Qt5::Core)
