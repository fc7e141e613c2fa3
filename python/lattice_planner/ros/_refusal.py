"""Why a goal gets no path."""


class RefusalError(Exception):
    """`code` is the name of one of the action's error codes, such as `GOAL_OCCUPIED`."""

    def __init__(self, code: str, message: str) -> None:
        super().__init__(message)
        self.code = code
