"""Starts the node."""

import sys

from .. import InputError

#: One for each goal in progress, and some to spare for maps and for requests to cancel.
THREADS = 8


def main() -> int:
    try:
        import rclpy
        from rclpy.executors import ExternalShutdownException, MultiThreadedExecutor

        from ._server import PlannerServer
    except ImportError as error:
        remedy = "source your ROS 2 installation's setup file, and install nav2_msgs in it"
        print(f"error: {error}; {remedy}", file=sys.stderr)
        return 2

    rclpy.init(args=sys.argv)
    try:
        server = PlannerServer()
    except (InputError, OSError) as error:
        print(f"error: {error}", file=sys.stderr)
        rclpy.try_shutdown()
        return 2
    try:
        rclpy.spin(server.node, MultiThreadedExecutor(THREADS))
    except (KeyboardInterrupt, ExternalShutdownException):
        pass
    finally:
        rclpy.try_shutdown()
    return 0


if __name__ == "__main__":
    sys.exit(main())
