pexsbm_add_module(pexsbm_core .)
target_link_libraries(pexsbm_core PRIVATE Boost::headers)
# Its bounds have a margin for rounding, so it alone may fuse multiplies and adds.
set_source_files_properties(likelihood/bernoulli_screen.cpp PROPERTIES
                            COMPILE_OPTIONS -ffp-contract=fast SKIP_UNITY_BUILD_INCLUSION ON)
