"""Why an input was refused. Finding no path is no error, but an outcome's status."""


class InputError(ValueError):
    """Bad input. `field` says where it is, such as `vehicle.width` or `goal`."""

    def __init__(self, message: str, field: str = "") -> None:
        super().__init__(message)
        self.field = field


class BlockedError(InputError):
    """The body at the start or the goal touches an obstacle, or is inside its margin."""


class OutOfBoundsError(InputError):
    """The body at the start or the goal is not wholly inside the bounds."""


class InputWarning(UserWarning):
    """Input that is valid, but probably not what its author meant."""
