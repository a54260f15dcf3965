pexsbm_add_module(pexsbm_analysis .)
target_link_libraries(pexsbm_analysis PUBLIC pexsbm_core fmt::fmt
                                      PRIVATE Eigen3::Eigen OpenMP::OpenMP_CXX Threads::Threads)
target_compile_definitions(pexsbm_analysis PRIVATE EIGEN_DONT_PARALLELIZE)
