file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
list(FILTER sources EXCLUDE REGEX "/core/public/npc\\.cpp$")
add_library(npc_core STATIC ${sources})
target_include_directories(npc_core PUBLIC "${PROJECT_SOURCE_DIR}")
target_link_libraries(npc_core
  PUBLIC opencv_core opencv_imgproc fmt::fmt nlohmann_json::nlohmann_json GDAL::GDAL Threads::Threads
  PRIVATE TBB::tbb ${opencv_for_alignment} Intl::Intl FastFloat::fast_float TIFF::TIFF ZLIB::ZLIB OpenSSL::Crypto SQLiteCpp SQLite::SQLite3
    PkgConfig::XlsxWriter PkgConfig::Lcms PkgConfig::OpenJpeg PkgConfig::Hdf5 PkgConfig::Matio PkgConfig::Highway PkgConfig::Isal
    PkgConfig::Utf8proc JPEG::JPEG pugixml::pugixml)
target_compile_definitions(npc_core PRIVATE NPC_VERSION="${PROJECT_VERSION}")
npc_compile_by_folder(npc_core)
# These include themselves once for each instruction set, and keep vectors in arrays, which SVE forbids.
list(FILTER sources INCLUDE REGEX "/core/simd/")
set_source_files_properties(${sources} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON UNITY_GROUP ""
  COMPILE_DEFINITIONS "HWY_DISABLED_TARGETS=HWY_SVE+HWY_SVE2+HWY_SVE_256+HWY_SVE2_128+HWY_RVV")

# The installed library. Only what its one header declares is visible from outside.
add_library(npc_library SHARED public/npc.cpp)
target_sources(npc_library PUBLIC FILE_SET HEADERS BASE_DIRS public FILES public/npc/npc.hpp)
target_compile_features(npc_library PUBLIC cxx_std_17)
target_link_libraries(npc_library PUBLIC opencv_core PRIVATE npc_core)
target_link_options(npc_library PRIVATE $<$<PLATFORM_ID:Linux>:LINKER:--exclude-libs,ALL>)
set_target_properties(npc_library PROPERTIES OUTPUT_NAME npc EXPORT_NAME npc SOVERSION 1 CXX_VISIBILITY_PRESET hidden
  DEFINE_SYMBOL NPC_BUILDING_LIBRARY)
