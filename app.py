"""The dashboard. Serve it with `python app.py`, `jandor-dashboard` or `gunicorn app:server`."""

from typing import TYPE_CHECKING

# This file is a top-level module in a checkout, and `jandor_app.app` once installed.
if TYPE_CHECKING or not __package__:
    from components import serving, shell
    from components.state import accepted
else:
    from .components import serving, shell
    from .components.state import accepted

# multiprocessing runs the main script again, under this name, before every job. That would cost a second.
if __name__ != "__mp_main__":
    app = serving.create_app(shell.layout, shell.INDEX, shell.PATHS)
    server = app.server
    accepted.warm_up()


def main() -> None:
    serving.run(server)


if __name__ == "__main__":
    main()
