file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(npc-bench ${sources} ../support/hand.cpp)
npc_compile_by_folder(npc-bench)
target_link_libraries(npc-bench PRIVATE npc_ui TIFF::TIFF)
set_target_properties(npc-bench PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/tests")
target_compile_definitions(npc-bench PRIVATE
  NPC_PROGRAM="$<TARGET_FILE:npc>" NPC_NUMPY_BASELINE="${CMAKE_CURRENT_SOURCE_DIR}/numpy_baseline.py")
add_dependencies(npc-bench npc)
