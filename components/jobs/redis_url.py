"""Reads REDIS_URL once for both of its users, the Redis client and Celery, which spell addresses apart."""

import ssl
from typing import Any
from urllib.parse import quote, urlsplit

from redis import ConnectionPool
from redis.backoff import NoBackoff
from redis.connection import parse_url
from redis.retry import Retry

# A request must fail soon when Redis is away, not wait for its return.
_TIMEOUTS: dict[str, Any] = {"socket_connect_timeout": 2, "socket_timeout": 10}
_VERIFIED = {"ssl_cert_reqs": ssl.CERT_REQUIRED, "ssl_check_hostname": True}


def _options(url: str) -> dict[str, Any]:
    """As the Redis client takes them."""
    options: dict[str, Any] = parse_url(url)  # type: ignore[no-untyped-call]
    if url.startswith("unix:") and (urlsplit(url).hostname or not options.get("path")):
        raise ValueError("a socket needs its absolute path, as in unix:///run/redis.sock")
    if url.startswith("rediss:"):
        required = options.get("ssl_cert_reqs", "required").lower() in ("required", "cert_required")
        if not (required and options.get("ssl_check_hostname", True)):
            raise ValueError("certificates are always verified. Name your authority with ?ssl_ca_certs=FILE")
        options |= _VERIFIED
    return options


def connection_pool(url: str) -> ConnectionPool:
    pool = ConnectionPool(retry=Retry(NoBackoff(), 0), **_TIMEOUTS | _options(url))
    try:
        pool.connection_class(**pool.connection_kwargs)  # which does not connect yet
    except TypeError as error:
        raise ValueError(f"it has an option that does not apply: {error}") from None
    return pool


def broker_settings(url: str) -> dict[str, Any]:
    """Celery's settings for the same Redis. Given `rediss://` alone, it would trust any certificate."""
    options = _options(url)
    user, password = (quote(options.get(part, ""), safe="") for part in ("username", "password"))
    login = f"{user}:{password}@" if user or password else ""
    database = options.get("db", 0)
    if path := options.get("path"):
        broker = f"redis+socket://{login}{quote(path)}?virtual_host={database}"
    else:
        host = options.get("host", "localhost")
        broker = (
            f"redis://{login}{f'[{host}]' if ':' in host else host}:{options.get('port', 6379)}/{database}"
        )
    return {
        "broker_url": broker,
        "broker_use_ssl": {name: value for name, value in options.items() if name.startswith("ssl_")},
        "broker_transport_options": {"max_retries": 0, **_TIMEOUTS},
    }
