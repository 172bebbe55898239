file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(npc_core STATIC ${sources})
target_include_directories(npc_core PUBLIC "${PROJECT_SOURCE_DIR}")
target_link_libraries(npc_core
  PUBLIC opencv_core opencv_imgproc fmt::fmt nlohmann_json::nlohmann_json GDAL::GDAL Threads::Threads
  PRIVATE TIFF::TIFF ZLIB::ZLIB OpenSSL::Crypto SQLiteCpp SQLite::SQLite3)
target_compile_definitions(npc_core PRIVATE NPC_VERSION="${PROJECT_VERSION}")
npc_compile_by_folder(npc_core)
