"""The `dcks` command."""


def main() -> None:
    from .commands import app

    app(prog_name="dcks")
