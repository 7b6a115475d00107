# A project of a user's, which links the installed library.
cmake_minimum_required(VERSION 3.20)
project(consumer LANGUAGES CXX)

find_package(bdd 0.1 REQUIRED)
add_executable(consumer main.cpp)
target_link_libraries(consumer PRIVATE bdd::bdd)
