cmake_minimum_required(VERSION 3.22)
project(embed LANGUAGES C)

find_package(corelift 0.1 REQUIRED)
add_executable(embed embed.c)
target_link_libraries(embed PRIVATE corelift::corelift)
add_executable(device device.c)
target_link_libraries(device PRIVATE corelift::corelift)
