cmake_minimum_required(VERSION 3.22)
project(embedding_example CXX)

find_package(canvolt 0.1 REQUIRED)
add_executable(example example.cpp)
target_link_libraries(example PRIVATE canvolt::canvolt)
