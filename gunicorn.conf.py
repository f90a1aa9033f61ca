"""Read by `jandor-dashboard`, and by a bare `gunicorn app:server` in this folder."""

import os

workers = os.environ.get("WEB_CONCURRENCY") or 2
# A browser's idle connections would each block a worker without threads.
worker_class = "gthread"
threads = 8
preload_app = True
graceful_timeout = 5
# Its default path is shared by all of a user's servers.
control_socket_disable = True
