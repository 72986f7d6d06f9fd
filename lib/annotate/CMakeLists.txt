multipfa_library(annotate PUBLIC MultiPFA::features PRIVATE MultiPFA::OpenMS)

set(contaminant_table ${PROJECT_SOURCE_DIR}/share/contaminants.tsv)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${contaminant_table})
file(READ ${contaminant_table} contaminants)
file(CONFIGURE OUTPUT embedded/contaminants.inc CONTENT "R\"table(@contaminants@)table\"\n" @ONLY)
target_include_directories(multipfa_annotate PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/embedded)
