find_package(nlohmann_json REQUIRED)

multipfa_library(labels PUBLIC MultiPFA::spectra PRIVATE $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)
