# Only the folders that parse, so that the instrumented build is quick.
set(core "${PROJECT_SOURCE_DIR}/core")
file(GLOB sources CONFIGURE_DEPENDS readers.cpp ${core}/contrast/*.cpp ${core}/support/*.cpp ${core}/raster/*.cpp
  ${core}/labels/*.cpp ${core}/page/*.cpp ${core}/formats/*.cpp ${core}/survey/*.cpp
  ${core}/project/salvage.cpp ${core}/project/schema.cpp ${core}/book/book_notes.cpp)
add_executable(npc-fuzz ${sources})
npc_compile_by_folder(npc-fuzz)
target_include_directories(npc-fuzz PRIVATE "${PROJECT_SOURCE_DIR}")
target_compile_definitions(npc-fuzz PRIVATE NPC_VERSION="${PROJECT_VERSION}")
target_compile_options(npc-fuzz PRIVATE -fsanitize=fuzzer)
target_link_options(npc-fuzz PRIVATE -fsanitize=fuzzer)
target_link_libraries(npc-fuzz PRIVATE $<TARGET_PROPERTY:npc_core,LINK_LIBRARIES>)
