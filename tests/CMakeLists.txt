find_package(Catch2 CONFIG REQUIRED)
find_package(benchmark CONFIG REQUIRED)

# The plain twins are optimised like the product, so that the benchmark's ratios are fair.
add_library(plain_twins STATIC support/enumeration.cpp support/plain_gibbs.cpp
                               support/plain_model.cpp support/plain_wider.cpp)
pexsbm_configure(plain_twins)
target_link_libraries(plain_twins PUBLIC pexsbm_analysis PRIVATE Boost::headers)

file(GLOB_RECURSE test_sources CONFIGURE_DEPENDS *_test.cpp)
add_executable(unit_tests ${test_sources} support/main.cpp support/allocations.cpp)
pexsbm_configure(unit_tests)
target_link_libraries(unit_tests PRIVATE pexsbm pexsbm_host plain_twins Catch2::Catch2
                                         Boost::headers OpenMP::OpenMP_CXX ZLIB::ZLIB PkgConfig::libzip)
target_compile_definitions(unit_tests PRIVATE PEXSBM_SOURCE_DIR="${PROJECT_SOURCE_DIR}"
                                              PEXSBM_PROGRAM="$<TARGET_FILE:pexsbm_program>")
# Catch's macros take minutes to optimise fully.
pexsbm_optimise_less(unit_tests g)
set_target_properties(unit_tests PROPERTIES UNITY_BUILD_BATCH_SIZE 16)
set_source_files_properties(support/main.cpp support/allocations.cpp
                            PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

add_executable(sampler_benchmark benchmarks/sampler_benchmark.cpp)
pexsbm_configure(sampler_benchmark)
target_link_libraries(sampler_benchmark PRIVATE pexsbm_runner plain_twins benchmark::benchmark)

foreach(tool library_fit longer_fit pair_probabilities sweep_costs wider_costs)
  add_executable(${tool} benchmarks/${tool}.cpp)
  pexsbm_configure(${tool})
  target_link_libraries(${tool} PRIVATE pexsbm_runner)
endforeach()
target_link_libraries(library_fit PRIVATE pexsbm)

# Compiled here so that clang-tidy sees it; scripts/fuzz.sh links it with libFuzzer.
add_library(fuzz_target OBJECT fuzz/readers_fuzz.cpp)
pexsbm_configure(fuzz_target)
target_link_libraries(fuzz_target PRIVATE pexsbm_experiments)

# Debian's Python, which is the one that sees Debian's xarray.
find_program(PEXSBM_PYTHON python3 HINTS /usr/bin REQUIRED)
add_test(NAME unit COMMAND unit_tests)
set(packages tests/end_to_end/test_packages.py)
add_test(NAME end_to_end COMMAND ${PEXSBM_PYTHON} -m pytest --ignore=${packages})
add_test(NAME packages COMMAND ${PEXSBM_PYTHON} -m pytest ${packages})
set_tests_properties(end_to_end packages PROPERTIES WORKING_DIRECTORY ${PROJECT_SOURCE_DIR}
                     ENVIRONMENT PEXSBM=$<TARGET_FILE:pexsbm_program>)
