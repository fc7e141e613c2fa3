# Builds the example, the README's lines and the tests, all under the sanitizers.
cmake_minimum_required(VERSION 3.16)
project(lattice_planner_tests C CXX)
enable_testing()

set(sanitize -fsanitize=address,undefined -fno-sanitize-recover=all)
add_compile_options(-Wall -Wextra -Wpedantic -Werror -g ${sanitize})
add_link_options(${sanitize})
set(CMAKE_C_STANDARD 99)
set(root ${CMAKE_CURRENT_SOURCE_DIR}/../..)

add_subdirectory(../example example)

set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${root}/README.md)
file(READ ${root}/README.md readme)
string(REGEX MATCH "```c\n([^`]*)```" block "${readme}")
file(WRITE ${CMAKE_CURRENT_BINARY_DIR}/readme.c
  "#include <lattice_planner.h>\n#include <stdio.h>\nint main(void) {\n${CMAKE_MATCH_1}}\n")

add_executable(readme ${CMAKE_CURRENT_BINARY_DIR}/readme.c)
add_executable(interface interface.c)
target_link_libraries(readme PRIVATE lattice_planner::lattice_planner)
target_link_libraries(interface PRIVATE lattice_planner::lattice_planner)

add_test(NAME interface COMMAND interface)
add_test(NAME readme COMMAND sh -c "out=$($<TARGET_FILE:readme>) && echo $out | grep 'm in'")
foreach(scene parallel road)
  add_test(NAME example_${scene} COMMAND sh -c
    "$<TARGET_FILE:plan> ${root}/scenes/${scene}.json >${scene}.csv && [ $(wc -l <${scene}.csv) -gt 100 ]")
endforeach()
