cmake_minimum_required(VERSION 3.16)
project(nav2_msgs)

# ament_cmake_ros asks for these test helpers, and nothing here calls them.
foreach(helper ament_cmake_gmock ament_cmake_gtest ament_cmake_pytest)
  set(${helper}_DIR ${CMAKE_BINARY_DIR}/unused)
  file(WRITE ${${helper}_DIR}/${helper}Config.cmake "")
endforeach()

foreach(package ament_cmake rosidl_default_generators nav_msgs geometry_msgs std_msgs)
  find_package(${package} REQUIRED)
endforeach()
rosidl_generate_interfaces(nav2_msgs
  action/ComputePathToPose.action action/ComputePathThroughPoses.action srv/ClearEntireCostmap.srv
  DEPENDENCIES builtin_interfaces geometry_msgs nav_msgs std_msgs)
ament_package()
