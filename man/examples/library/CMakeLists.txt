cmake_minimum_required(VERSION 3.22)
project(station CXX)

find_package(canvolt 0.2 REQUIRED)
add_executable(station station.cpp)
target_link_libraries(station PRIVATE canvolt::canvolt)
