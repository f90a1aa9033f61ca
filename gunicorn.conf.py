"""Read by `jandor-dashboard`, and by a bare `gunicorn app:server` in this folder."""

import os

workers = os.environ.get("WEB_CONCURRENCY") or 2
# With threads, as a browser's idle connections would each block a worker without them.
worker_class = "components.serving.worker.Worker"
# Most of them wait on the network, so that a few slow clients leave room for the rest.
threads = 32
# A connection that is closed just as the next request sets out loses it, and after the default 2 s many are.
keepalive = 30
preload_app = True
graceful_timeout = 5
# Its default path is shared by all of a user's servers.
control_socket_disable = True
