"""The two ways revax refuses: the input is wrong, or a computation failed."""


class InputError(ValueError):
    """A file, argument or setting is wrong. The message is one line that names the cause."""


class ComputationError(RuntimeError):
    """A solve, fit or search did not reach a result that can be trusted."""
