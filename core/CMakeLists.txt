pexsbm_add_module(pexsbm_core control draws factors likelihood model network numeric prediction prior
                              random sampler)
# A library of its own only so that it can be optimised less. Each calls the other.
pexsbm_add_module(pexsbm_options options)
pexsbm_optimise_less(pexsbm_options 1)
target_link_libraries(pexsbm_options PRIVATE pexsbm_core fmt::fmt)
target_link_libraries(pexsbm_core PUBLIC pexsbm_options
  PRIVATE Boost::headers OpenMP::OpenMP_CXX PkgConfig::libdeflate Threads::Threads)
# For control/static_guards.cpp to work.
foreach(step acquire release abort)
  target_link_options(pexsbm_core INTERFACE $<$<PLATFORM_ID:Linux>:LINKER:--wrap=__cxa_guard_${step}>)
endforeach()
# These change no result, and let loops with a square root or a comparison use vectors.
target_compile_options(pexsbm_core PRIVATE -fno-math-errno -fno-trapping-math)
# Larger batches would leave other cores waiting for the one with the samplers.
set_target_properties(pexsbm_core PROPERTIES UNITY_BUILD_BATCH_SIZE 23)
# Their results have a margin for rounding, so they alone may fuse multiplies and adds. Their vectors
# pass only between inlined functions.
file(GLOB rough_sources CONFIGURE_DEPENDS likelihood/score_cache/*.cpp likelihood/bernoulli_bounds.cpp)
set_source_files_properties(${rough_sources} PROPERTIES
  COMPILE_OPTIONS "-ffp-contract=fast;-Wno-psabi" SKIP_UNITY_BUILD_INCLUSION ON)

# What the readers and the figures share. It stays out of the library, which igraph would put under
# the GPL.
if(PEXSBM_BUILD_PROGRAM)
  pexsbm_add_module(pexsbm_wrappers graph text)
  target_link_libraries(pexsbm_wrappers PUBLIC pexsbm_core PkgConfig::igraph
                                        PRIVATE PkgConfig::libutf8proc)
endif()
