add_library(pexsbm_r MODULE src/engine.cpp)
pexsbm_configure_binding(pexsbm_r)
# R's own symbols are found when R loads it.
target_include_directories(pexsbm_r SYSTEM PRIVATE ${PEXSBM_R_INCLUDES})
set_target_properties(pexsbm_r PROPERTIES
  PREFIX "" OUTPUT_NAME pexsbm SUFFIX .so LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
