# With paths taken relative to the sources, the program and both packages share one compilation.
find_program(PEXSBM_CCACHE ccache)
if(PEXSBM_USE_CCACHE AND PEXSBM_CCACHE AND NOT CMAKE_CXX_COMPILER_LAUNCHER)
  set(CMAKE_CXX_COMPILER_LAUNCHER ${CMAKE_COMMAND} -E env CCACHE_BASEDIR=${PROJECT_SOURCE_DIR}
                                  CCACHE_SLOPPINESS=locale ${PEXSBM_CCACHE})
endif()

# The flags of every target that this project compiles.
function(pexsbm_configure target)
  target_compile_features(${target} PUBLIC cxx_std_20)
  target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR})
  # A fused multiply-add rounds differently, which would make draws depend on the processor.
  target_compile_options(${target} PRIVATE -ffp-contract=off -Wall -Wextra -Wpedantic -Wshadow
                                           $<$<BOOL:${PEXSBM_WARNINGS_AS_ERRORS}>:-Werror>)
  if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
    # GCC 12 reports an overlap in every "text" + std::string (its bug 105329).
    target_compile_options(${target} PRIVATE -Wno-restrict)
  endif()
  set_target_properties(${target} PROPERTIES
    CXX_EXTENSIONS OFF
    POSITION_INDEPENDENT_CODE ON
    CXX_VISIBILITY_PRESET hidden
    VISIBILITY_INLINES_HIDDEN ON
    UNITY_BUILD_BATCH_SIZE 44)
endfunction()

# For code in which a run spends little time, and a release build much.
function(pexsbm_optimise_less target level)
  target_compile_options(${target} PRIVATE $<$<CONFIG:Release>:-O${level}>)
  # Small functions and those declared inline are still inlined; to Clang this would mean none.
  target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:GNU>:-fno-inline-functions>)
endfunction()

# A static library of every source file under the given folders, so that a new file needs no entry.
function(pexsbm_add_module name)
  list(TRANSFORM ARGN APPEND /*.cpp OUTPUT_VARIABLE patterns)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${patterns})
  add_library(${name} STATIC ${sources})
  pexsbm_configure(${name})
endfunction()

# A shared HDF5 can bring thirty libraries for remote files, which take a third of the program's
# start to load. Its archives bring none, and its calls then hold the lock for less.
function(pexsbm_prefer_static_hdf5 target)
  set(shared ${HDF5_C_HL_LIBRARIES} ${HDF5_C_LIBRARIES})
  list(FILTER shared INCLUDE REGEX "/libhdf5[^/]*[.]so$")
  list(TRANSFORM shared REPLACE "so$" "a" OUTPUT_VARIABLE archives)
  # A package has the shared one in any case.
  if(NOT PEXSBM_STATIC_HDF5 OR PEXSBM_BINDING OR NOT archives)
    return()
  endif()
  include(CheckCXXSourceCompiles)
  set(CMAKE_REQUIRED_LIBRARIES ${archives} HDF5::HDF5)
  set(CMAKE_REQUIRED_LINK_OPTIONS LINKER:--as-needed)
  # The result is cached, and must not serve another HDF5.
  string(MD5 which "${archives}")
  check_cxx_source_compiles("#include <hdf5_hl.h>\nint main() { return H5DSis_scale(0); }"
                            PEXSBM_LINKS_HDF5_${which})
  if(PEXSBM_LINKS_HDF5_${which})
    target_link_libraries(${target} PRIVATE ${archives})
    target_link_options(${target} PRIVATE ${CMAKE_REQUIRED_LINK_OPTIONS})
  endif()
endfunction()

# A module that R or Python loads. It shows them none of the engine's symbols.
function(pexsbm_configure_binding target)
  pexsbm_configure(${target})
  target_link_libraries(${target} PRIVATE pexsbm_host)
  target_link_options(${target} PRIVATE $<$<PLATFORM_ID:Linux>:LINKER:--exclude-libs,ALL>)
endfunction()
