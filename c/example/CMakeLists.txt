cmake_minimum_required(VERSION 3.16)
project(plan_example CXX)

# In your own project, this is the `c` folder of your copy of lattice-planner.
add_subdirectory(.. lattice-planner)

add_executable(plan plan.cpp)
target_compile_features(plan PRIVATE cxx_std_17)
target_link_libraries(plan PRIVATE lattice_planner::lattice_planner)
