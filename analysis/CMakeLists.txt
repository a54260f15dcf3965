pexsbm_add_module(pexsbm_analysis diagnostics draws estimate prediction summary waic)
target_link_libraries(pexsbm_analysis PUBLIC pexsbm_core fmt::fmt
                                      PRIVATE Eigen3::Eigen OpenMP::OpenMP_CXX Threads::Threads)
target_compile_definitions(pexsbm_analysis PRIVATE EIGEN_DONT_PARALLELIZE)

if(PEXSBM_BUILD_PROGRAM)
  pexsbm_add_module(pexsbm_reports figures report tables text)
  target_link_libraries(pexsbm_reports PUBLIC pexsbm_analysis pexsbm_wrappers)
  pexsbm_optimise_less(pexsbm_reports 1)
endif()
