# The target `descriptions`: each tool's CTD and man page, made by running the tool.

find_program(XSLTPROC xsltproc REQUIRED)
set(descriptions ${PROJECT_BINARY_DIR}/descriptions)
set(stylesheets ${PROJECT_SOURCE_DIR}/cmake/describe)
file(MAKE_DIRECTORY ${descriptions})

foreach(tool ${tools})
  # Another HOME, because OpenMS takes defaults from an INI file there.
  add_custom_command(OUTPUT ${descriptions}/${tool}.ctd ${descriptions}/${tool}.1
    COMMAND ${CMAKE_COMMAND} -E env HOME=${descriptions} $<TARGET_FILE:${tool}> -write_ctd ${descriptions}
    COMMAND ${XSLTPROC} --nonet -o ${descriptions}/${tool}.1 ${stylesheets}/man.xsl ${descriptions}/${tool}.ctd
    DEPENDS ${tool} ${stylesheets}/man.xsl ${stylesheets}/common.xsl
    VERBATIM)
  list(APPEND ctd_files ${descriptions}/${tool}.ctd)
  list(APPEND man_pages ${descriptions}/${tool}.1)
endforeach()
add_custom_target(descriptions ALL DEPENDS ${ctd_files} ${man_pages})
