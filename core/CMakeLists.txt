pexsbm_add_module(pexsbm_core control draws likelihood model numeric prediction prior random sampler)
target_link_libraries(pexsbm_core PRIVATE Boost::headers OpenMP::OpenMP_CXX PkgConfig::libdeflate)
# Its bounds have a margin for rounding, so it alone may fuse multiplies and adds.
set_source_files_properties(likelihood/bernoulli_screen.cpp PROPERTIES
                            COMPILE_OPTIONS -ffp-contract=fast SKIP_UNITY_BUILD_INCLUSION ON)

# What the readers and the figures share. It stays out of the library, which igraph would put under
# the GPL.
if(PEXSBM_BUILD_PROGRAM)
  pexsbm_add_module(pexsbm_wrappers graph text)
  target_link_libraries(pexsbm_wrappers PUBLIC pexsbm_core PkgConfig::igraph
                                        PRIVATE PkgConfig::libutf8proc)
endif()
