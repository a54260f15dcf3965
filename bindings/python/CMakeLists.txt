find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module ${SKBUILD_SABI_COMPONENT})
find_package(nanobind CONFIG REQUIRED)

nanobind_add_module(_engine STABLE_ABI NB_STATIC NB_SUPPRESS_WARNINGS engine.cpp)
pexsbm_configure_binding(_engine)
# For libraries that lie in a conda environment or a cluster's module. auditwheel copies them in.
set_target_properties(_engine pexsbm_program PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
install(TARGETS _engine DESTINATION pexsbm)
install(TARGETS pexsbm_program DESTINATION pexsbm/bin)
