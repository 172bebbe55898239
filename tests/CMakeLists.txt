find_package(GTest REQUIRED)
find_package(rapidcheck REQUIRED)
find_package(Qt6 REQUIRED COMPONENTS Test)
find_package(OpenCV REQUIRED COMPONENTS core imgproc imgcodecs)

include(GoogleTest)

# Tests spend their time in the libraries under test, so their own code is built for a quick build.
function(npc_test_library name folder)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  add_library(${name} OBJECT ${sources})
  npc_compile_by_folder(${name})
  target_compile_options(${name} PRIVATE -O0)
  target_link_libraries(${name} PUBLIC ${ARGN})
endfunction()

function(npc_test_program name)
  add_executable(${name})
  target_link_libraries(${name} PRIVATE ${ARGN} test_support)
  set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}")
  add_dependencies(${name} programs)
  gtest_discover_tests(${name} DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60)
endfunction()

npc_test_library(test_support support npc_core GTest::gtest GTest::gmock)
target_compile_definitions(test_support PRIVATE
  NPC_PROGRAM_FOLDER="${CMAKE_RUNTIME_OUTPUT_DIRECTORY}" NPC_SOURCE_FOLDER="${PROJECT_SOURCE_DIR}")

npc_test_library(core_test_cases core test_support rapidcheck opencv_imgcodecs PkgConfig::OpenJpeg
  TIFF::TIFF ZLIB::ZLIB SQLiteCpp SQLite::SQLite3 PkgConfig::Hdf5 PkgConfig::Matio PkgConfig::Highway)
npc_test_library(cli_test_cases cli test_support opencv_imgcodecs PkgConfig::Lcms TIFF::TIFF)
npc_test_library(ui_test_cases ui test_support npc_ui Qt6::Test)
npc_test_library(portable_test_cases portable test_support)
npc_test_program(core_tests core_test_cases portable_test_cases cli_test_cases GTest::gtest_main)
npc_test_program(ui_tests ui_test_cases)

find_program(NPC_PYTHON python3 HINTS /usr/bin REQUIRED)
add_test(NAME WebViewer COMMAND "${NPC_PYTHON}" -B "${CMAKE_CURRENT_SOURCE_DIR}/web/viewer_test.py"
  "${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/npc${CMAKE_EXECUTABLE_SUFFIX}")

add_subdirectory(bench)
