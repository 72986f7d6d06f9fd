multipfa_test(annotate MultiPFA::annotate MultiPFA::simulate MultiPFA::OpenMS)
target_include_directories(test_annotate PRIVATE ${PROJECT_SOURCE_DIR}/lib/annotate/src)

foreach(parser fasta id_xml mass_table)
  multipfa_fuzzer(${parser} MultiPFA::annotate)
endforeach()
add_executable(fuzz_seeds_annotate fuzz/seeds.cpp)
