<?xml version="1.0"?>
<package format="3">
  <name>nav2_msgs</name>
  <version>0.0.0</version>
  <description>For the tests alone: the fields of the Nav2 Jazzy interfaces that the node serves.</description>
  <maintainer email="nobody@example.com">lattice-planner</maintainer>
  <license>MIT OR Apache-2.0</license>
  <buildtool_depend>rosidl_default_generators</buildtool_depend>
  <depend>nav_msgs</depend>
  <member_of_group>rosidl_interface_packages</member_of_group>
</package>
