find_package(nlohmann_json REQUIRED)
add_library(multipfa_test_browser STATIC drivers/browser.cpp drivers/chromium.cpp drivers/driver.cpp drivers/firefox.cpp)
target_compile_options(multipfa_test_browser PRIVATE -O0)
target_link_libraries(multipfa_test_browser PUBLIC multipfa_test_support nlohmann_json::nlohmann_json)

multipfa_test(html_report MultiPFA::report MultiPFA::simulate multipfa_test_browser)
target_include_directories(test_html_report PRIVATE ${PROJECT_SOURCE_DIR}/lib/report/src)
