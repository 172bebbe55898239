# A program from outside, which knows only the installed library.
cmake_minimum_required(VERSION 3.25)
project(outside CXX)
find_package(npc 0.1 REQUIRED)
add_executable(outside outside.cpp)
target_link_libraries(outside PRIVATE npc::npc)
