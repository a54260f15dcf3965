pexsbm_add_module(pexsbm_analysis diagnostics draws estimate fit_checks prediction scores summary wider)
target_link_libraries(pexsbm_analysis PUBLIC pexsbm_core fmt::fmt
                                      PRIVATE Eigen3::Eigen OpenMP::OpenMP_CXX Threads::Threads)
target_compile_definitions(pexsbm_analysis PRIVATE EIGEN_DONT_PARALLELIZE)
# Of -O3, its loops need only the vectors.
target_compile_options(pexsbm_analysis PRIVATE
  "$<$<AND:$<CONFIG:Release>,$<CXX_COMPILER_ID:GNU>>:-O2;-fvect-cost-model=dynamic>")

if(PEXSBM_BUILD_PROGRAM)
  pexsbm_add_module(pexsbm_reports figures report tables text)
  target_link_libraries(pexsbm_reports PUBLIC pexsbm_analysis pexsbm_wrappers)
  pexsbm_optimise_less(pexsbm_reports 1)
endif()
