# The installed tree. Nothing in it refers to its own place, so it can be moved.

include(CMakePackageConfigHelpers)
set(data_folder ${CMAKE_INSTALL_DATADIR}/multipfa)
set(doc_folder ${CMAKE_INSTALL_DATADIR}/doc/multipfa)
set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/MultiPFA)

# An OpenMS that was built from source is not on the loader's path.
set_target_properties(${tools} PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
install(TARGETS ${tools})
install(FILES ${man_pages} DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES ${ctd_files} DESTINATION ${data_folder}/descriptions)
install(DIRECTORY share/presets workflows examples DESTINATION ${data_folder} USE_SOURCE_PERMISSIONS)
install(FILES share/contaminants.tsv LICENSE DESTINATION ${data_folder})
install(FILES README.md CHANGELOG.md CITATION.cff DESTINATION ${doc_folder})
install(FILES LICENSE DESTINATION ${doc_folder} RENAME copyright)
install(DIRECTORY docs DESTINATION ${doc_folder})

# The manual's links expect the layout of the checkout.
function(install_link folder name target)
  file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/links)
  file(CREATE_LINK ${target} ${PROJECT_BINARY_DIR}/links/${name} SYMBOLIC)
  install(FILES ${PROJECT_BINARY_DIR}/links/${name} DESTINATION ${folder})
endfunction()
install_link(${doc_folder} LICENSE copyright)
install_link(${doc_folder} share ../../multipfa)
install_link(${doc_folder} workflows ../../multipfa/workflows)
install_link(${data_folder} docs ../doc/multipfa/docs)

# stats is exported on its own, so that its users need neither OpenMS nor Qt.
foreach(library ${libraries})
  if(library STREQUAL stats)
    install(TARGETS multipfa_${library} EXPORT MultiPFAStatsTargets)
  else()
    install(TARGETS multipfa_${library} EXPORT MultiPFATargets)
  endif()
  install(DIRECTORY lib/${library}/include/ TYPE INCLUDE)
endforeach()
install(EXPORT MultiPFAStatsTargets NAMESPACE MultiPFA:: DESTINATION ${package_folder})
install(EXPORT MultiPFATargets NAMESPACE MultiPFA:: DESTINATION ${package_folder})
write_basic_package_version_file(MultiPFAConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES cmake/MultiPFAConfig.cmake cmake/OpenMSTarget.cmake ${PROJECT_BINARY_DIR}/MultiPFAConfigVersion.cmake
  DESTINATION ${package_folder})
