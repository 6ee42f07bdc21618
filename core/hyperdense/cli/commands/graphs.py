"""`graphs`."""


def graphs() -> None:
    raise NotImplementedError
