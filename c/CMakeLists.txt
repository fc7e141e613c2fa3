# Builds the planner with Cargo, as the static library `lattice_planner::lattice_planner`.
cmake_minimum_required(VERSION 3.16)
project(lattice_planner C)

set(LATTICE_PLANNER_PROFILE release CACHE STRING "The Cargo profile to build the planner with")
set(LATTICE_PLANNER_TARGET_DIR ${CMAKE_CURRENT_BINARY_DIR}/cargo CACHE PATH "Where Cargo builds")

find_program(CARGO cargo HINTS $ENV{HOME}/.cargo/bin)
if(NOT CARGO)
  message(FATAL_ERROR "Rust is missing. Install it from https://rustup.rs")
endif()
find_package(Threads REQUIRED)

string(REGEX REPLACE "^dev$" debug folder ${LATTICE_PLANNER_PROFILE})
set(name ${CMAKE_STATIC_LIBRARY_PREFIX}lattice_planner${CMAKE_STATIC_LIBRARY_SUFFIX})
set(library ${LATTICE_PLANNER_TARGET_DIR}/${folder}/${name})

add_custom_target(lattice_planner_cargo
  COMMAND ${CARGO} rustc --locked --lib --crate-type staticlib --no-default-features --features c
          --profile ${LATTICE_PLANNER_PROFILE} --target-dir ${LATTICE_PLANNER_TARGET_DIR}
  WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/..
  BYPRODUCTS ${library}
  USES_TERMINAL VERBATIM)

add_library(lattice_planner::lattice_planner STATIC IMPORTED GLOBAL)
add_dependencies(lattice_planner::lattice_planner lattice_planner_cargo)
set_target_properties(lattice_planner::lattice_planner PROPERTIES
  IMPORTED_LOCATION ${library}
  INTERFACE_INCLUDE_DIRECTORIES ${CMAKE_CURRENT_SOURCE_DIR}/include
  INTERFACE_LINK_LIBRARIES "${CMAKE_THREAD_LIBS_INIT};${CMAKE_DL_LIBS};m")
