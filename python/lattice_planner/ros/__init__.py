"""A ROS 2 node that stands in for Nav2's planner server. Run `python -m lattice_planner.ros`."""
