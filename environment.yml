# All that the build needs, for those without root. See docs/building.md.
name: pexsbm
channels:
  - conda-forge
  - nodefaults
dependencies:
  - c-compiler
  - cxx-compiler
  - cmake>=3.22
  - ninja
  - pkg-config
  # The upper bounds are the next major releases, which have not been tried.
  - eigen>=3.3,<6
  - fmt>=9,<13
  - hdf5>=1.10.3,<3
  - igraph>=0.10,<2
  - libboost-devel
  - libdeflate
  - libutf8proc
  - libzip
  - pugixml
  - tbb-devel>=2021
  - tomlplusplus>=3
  - zlib
  # pkg-config wants these for igraph's sake.
  - liblzma-devel
  - libxml2-devel
