find_package(nlohmann_json REQUIRED)
multipfa_test(html_report MultiPFA::report MultiPFA::simulate nlohmann_json::nlohmann_json)
target_include_directories(test_html_report PRIVATE ${PROJECT_SOURCE_DIR}/lib/report/src)
