cmake_minimum_required(VERSION 3.22)
project(StatsOnly LANGUAGES CXX)

find_package(MultiPFA 1.0 REQUIRED COMPONENTS stats)
add_executable(stats_only stats_only.cpp)
target_link_libraries(stats_only PRIVATE MultiPFA::stats)
