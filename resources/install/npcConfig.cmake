include(CMakeFindDependencyMacro)
find_dependency(OpenCV COMPONENTS core)
include("${CMAKE_CURRENT_LIST_DIR}/npcTargets.cmake")
