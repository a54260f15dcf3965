pexsbm_add_module(pexsbm_experiments .)
target_link_libraries(pexsbm_experiments
  PUBLIC pexsbm_wrappers fmt::fmt
  PRIVATE Eigen3::Eigen Iconv::Iconv tomlplusplus::tomlplusplus ZLIB::ZLIB PkgConfig::libdeflate
          PkgConfig::libzip PkgConfig::pugixml)
target_compile_definitions(pexsbm_experiments PRIVATE EIGEN_DONT_PARALLELIZE)
pexsbm_optimise_less(pexsbm_experiments 2)

file(GLOB study_files CONFIGURE_DEPENDS studies/*.toml)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${study_files})
set(studies "")
foreach(study_file IN LISTS study_files)
  cmake_path(GET study_file STEM name)
  file(READ ${study_file} text)
  string(APPEND studies "      {\"${name}\", R\"toml(${text})toml\"},\n")
endforeach()
configure_file(study/built_in.cpp.in built_in.cpp @ONLY)
target_sources(pexsbm_experiments PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/built_in.cpp)
