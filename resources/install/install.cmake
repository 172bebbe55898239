include(CMakePackageConfigHelpers)

install(TARGETS npc npc-studio)
install(TARGETS npc_library EXPORT npcTargets FILE_SET HEADERS)
set(config "${CMAKE_INSTALL_LIBDIR}/cmake/npc")
install(EXPORT npcTargets NAMESPACE npc:: DESTINATION "${config}")
write_basic_package_version_file("${PROJECT_BINARY_DIR}/npcConfigVersion.cmake" COMPATIBILITY AnyNewerVersion)
install(FILES "${CMAKE_CURRENT_LIST_DIR}/npcConfig.cmake" "${PROJECT_BINARY_DIR}/npcConfigVersion.cmake" DESTINATION "${config}")

set(share "${CMAKE_INSTALL_DATADIR}")
install(FILES "${CMAKE_CURRENT_LIST_DIR}/npc-studio.desktop" DESTINATION "${share}/applications")
install(FILES "${CMAKE_CURRENT_LIST_DIR}/npc-studio.xml" DESTINATION "${share}/mime/packages")
install(FILES resources/icons/npc-studio.svg DESTINATION "${share}/icons/hicolor/scalable/apps")
install(FILES README.md CITATION.cff LICENSE DESTINATION "${share}/doc/npc-studio")
install(FILES LICENSE DESTINATION "${share}/doc/npc-studio" RENAME copyright)
install(DIRECTORY docs DESTINATION "${share}/doc/npc-studio")
install(PROGRAMS scripts/batch-job DESTINATION "${share}/npc-studio")

if(WIN32)
  return()
endif()

foreach(program npc npc-studio)
  set(made "${PROJECT_BINARY_DIR}/manual/${program}")
  add_custom_command(OUTPUT "${made}.1" "${made}"
    COMMAND "${CMAKE_COMMAND}" -E make_directory "${PROJECT_BINARY_DIR}/manual"
    COMMAND ${program} --man-page > "${made}.1"
    COMMAND ${program} --bash-completion > "${made}"
    DEPENDS ${program})
  add_custom_target(${program}-manual ALL DEPENDS "${made}.1")
  install(FILES "${made}.1" DESTINATION "${CMAKE_INSTALL_MANDIR}/man1")
  install(FILES "${made}" DESTINATION "${share}/bash-completion/completions")
endforeach()

set(maintainer "The NPC Studio authors <maintainers@npc-studio.example>")
string(TIMESTAMP today "%a, %d %b %Y %H:%M:%S +0000" UTC)
file(WRITE "${PROJECT_BINARY_DIR}/changelog"
  "npc-studio (${PROJECT_VERSION}) stable; urgency=medium\n\n  * Release ${PROJECT_VERSION}.\n\n -- ${maintainer}  ${today}\n")
execute_process(COMMAND gzip -9nf "${PROJECT_BINARY_DIR}/changelog")
install(FILES "${PROJECT_BINARY_DIR}/changelog.gz" DESTINATION "${share}/doc/npc-studio")

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_NAME npc-studio)
set(CPACK_PACKAGE_CONTACT "${maintainer}")
set(CPACK_PACKAGE_DESCRIPTION "Ranks the bands of a multispectral capture by how well they separate painted\nclasses, and segments the page.")
set(CPACK_STRIP_FILES ON)
set(CPACK_PRE_BUILD_SCRIPTS "${CMAKE_CURRENT_LIST_DIR}/compress-manuals.cmake")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS_POLICY ">=")
set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA "${CMAKE_CURRENT_LIST_DIR}/triggers")
set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)
# What is loaded at run time, and so shows in no binary.
set(CPACK_DEBIAN_PACKAGE_DEPENDS "qt6-qpa-plugins, fonts-dejavu-core")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "libopencv-dev, qt6-wayland")
include(CPack)
