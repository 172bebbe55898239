file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp *.hpp)
add_library(npc_ui STATIC ${sources})
npc_compile_by_folder(npc_ui)
set_target_properties(npc_ui PROPERTIES AUTOMOC ON)
target_link_libraries(npc_ui PUBLIC npc_core Qt6::Widgets Qt6::Svg)
# The pixel loops are all in core; optimising the widgets hard only slows the build.
target_compile_options(npc_ui PRIVATE $<$<CONFIG:Release>:-O1>)

set(base "${PROJECT_SOURCE_DIR}/resources")
file(GLOB files CONFIGURE_DEPENDS "${base}/icons/*.svg" "${base}/*.qss" "${base}/*.css")
qt_add_resources(npc_ui resources PREFIX / BASE "${base}" FILES ${files})
