# Run through scripts/test-windows. Debian has no OpenCV, GDAL or Qt for Windows, so only the parts of core that
# need none are linked. The rest is compiled against the headers of the Linux packages.
cmake_minimum_required(VERSION 3.25)
project(npc_windows CXX)
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_EXTENSIONS OFF)
cmake_path(SET top NORMALIZE "${PROJECT_SOURCE_DIR}/../..")

add_subdirectory(/usr/src/googletest googletest EXCLUDE_FROM_ALL)

# Links to the libraries' headers alone: the C library's lie beside them, and would hide those of Windows.
set(headers "${PROJECT_BINARY_DIR}/headers")
file(GLOB found /usr/include/x86_64-linux-gnu/tif*.h
  /usr/include/mat*.h /usr/include/z*.h /usr/include/sqlite3.h /usr/include/lcms2.h /usr/include/utf8proc.h /usr/include/xlsxwriter*)
list(FILTER found EXCLUDE REGEX "/math\\.h$")
foreach(name fmt fast_float hwy nlohmann oneapi SQLiteCpp CLI isa-l)
  list(APPEND found /usr/include/${name})
endforeach()
file(MAKE_DIRECTORY "${headers}/openssl")
foreach(header IN LISTS found)
  cmake_path(GET header FILENAME name)
  file(CREATE_LINK "${header}" "${headers}/${name}" SYMBOLIC)
endforeach()
file(GLOB found /usr/include/openssl/*.h /usr/include/x86_64-linux-gnu/openssl/*.h)
file(COPY ${found} DESTINATION "${headers}/openssl")

# Debian's HDF5 was configured for glibc, and asks for this.
file(CONFIGURE OUTPUT "${headers}/features.h" CONTENT "")

include_directories("${top}" "${top}/core/public")
include_directories(SYSTEM "${headers}")
add_compile_definitions(NOMINMAX WIN32_LEAN_AND_MEAN FMT_HEADER_ONLY NPC_ENGLISH_ONLY HWY_COMPILE_ONLY_STATIC NDEBUG NPC_VERSION="0")
add_compile_options(-Wall -Wextra -Werror -ffp-contract=off)

file(GLOB linked "${top}/core/contrast/*.cpp" "${top}/core/simd/*.cpp" "${top}/core/support/*.cpp" "${top}/tests/portable/*.cpp")
list(FILTER linked EXCLUDE REGEX "/(error|pool|sha256)\\.cpp$")
add_executable(portable_tests ${linked})
target_link_libraries(portable_tests PRIVATE gtest_main -static)

file(GLOB_RECURSE others "${top}/core/*.cpp" "${top}/ui/*.cpp" "${top}/app/*.cpp")
list(REMOVE_ITEM others ${linked})
add_library(others OBJECT ${others})
set_target_properties(others PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
foreach(source IN LISTS others)
  cmake_path(GET source PARENT_PATH folder)
  cmake_path(GET folder FILENAME group)
  set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
endforeach()
file(GLOB qt /usr/include/openjpeg-*)
foreach(module "" QtCore QtGui QtWidgets QtSvg)
  list(APPEND qt /usr/include/x86_64-linux-gnu/qt6/${module})
endforeach()
target_include_directories(others SYSTEM PRIVATE ${qt} /usr/include/opencv4 /usr/include/gdal /usr/include/hdf5/serial)
target_compile_definitions(others PRIVATE NPC_BUILDING_LIBRARY)
target_compile_options(others PRIVATE -fsyntax-only)
