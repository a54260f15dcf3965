pexsbm_add_module(pexsbm_core .)
target_link_libraries(pexsbm_core PRIVATE Boost::headers)
