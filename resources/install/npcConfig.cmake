include(CMakeFindDependencyMacro)
find_dependency(OpenCV 4 COMPONENTS core)
include("${CMAKE_CURRENT_LIST_DIR}/npcTargets.cmake")
