# What both programs need to read their arguments.
set(shared cli/command.cpp cli/label_options.cpp cli/manual.cpp)
add_library(npc_arguments STATIC ${shared})
target_link_libraries(npc_arguments PUBLIC npc_core PRIVATE CLI11::CLI11)

file(GLOB commands CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" cli/*.cpp)
list(REMOVE_ITEM commands ${shared})
add_executable(npc ${commands})
npc_compile_by_folder(npc)
# Reports and legends are drawn with Qt, which needs no display for that.
target_link_libraries(npc PRIVATE npc_arguments npc_ui)

add_executable(npc-studio studio/main.cpp)
target_link_libraries(npc-studio PRIVATE npc_arguments npc_ui)

if(MSVC)
  target_sources(npc PRIVATE ../resources/install/windows.manifest)
  target_sources(npc-studio PRIVATE ../resources/install/windows.manifest)
endif()
set_target_properties(npc-studio PROPERTIES WIN32_EXECUTABLE ON)

add_custom_target(programs DEPENDS npc npc-studio)

# Nothing here is hot, and optimising it hard only slows the build.
target_compile_options(npc_arguments PRIVATE $<$<CONFIG:Release>:-O1>)
target_compile_options(npc PRIVATE $<$<CONFIG:Release>:-O1>)
