# find_package(tilegl) gives the target tilegl::tilegl, with the same flags as tilegl.pc.
if(NOT TARGET tilegl::tilegl)
  get_filename_component(_tilegl_prefix "${CMAKE_CURRENT_LIST_DIR}/../../.." REALPATH)
  set(_tilegl_libdir "${_tilegl_prefix}/lib/tilegl")
  add_library(tilegl::tilegl INTERFACE IMPORTED)
  set_target_properties(tilegl::tilegl PROPERTIES
    INTERFACE_INCLUDE_DIRECTORIES "${_tilegl_prefix}/include/tilegl"
    INTERFACE_COMPILE_OPTIONS "-idirafter${_tilegl_prefix}/include/tilegl/fallback"
    INTERFACE_LINK_OPTIONS
      "LINKER:--disable-new-dtags,-rpath,${_tilegl_libdir},--push-state,--no-as-needed,${_tilegl_libdir}/libGL.so,--pop-state")
  unset(_tilegl_libdir)
  unset(_tilegl_prefix)
endif()
