"""Redis's addresses, and a job that cannot be handed over."""

import subprocess
from types import SimpleNamespace

import pytest
import redis

from components.jobs.distributed import DistributedManager
from tests.components.serving.deployments import free_port, redis_server, redis_url

CLICK = SimpleNamespace(triggered_inputs=[{"prop_id": "start.n_clicks", "value": 1}])


def start(manager):
    return manager.call_job_fn("sample.0", None, ["private"], CLICK)


@pytest.mark.parametrize(
    ("url", "cause"),
    [
        ("redis+socket:///run/redis.sock", "one of the following schemes"),
        ("unix://run/redis.sock", "absolute path"),
        ("unix://", "absolute path"),
        ("redis://127.0.0.1:port", "Port"),
        ("redis://127.0.0.1?colour=red", "colour"),
        ("redis://127.0.0.1?ssl_ca_certs=ca.pem", "ssl_ca_certs"),
        ("rediss://127.0.0.1?ssl_cert_reqs=none", "always verified"),
        ("rediss://127.0.0.1?ssl_cert_reqs=CERT_OPTIONAL", "always verified"),
        ("rediss://127.0.0.1?ssl_check_hostname=false", "always verified"),
    ],
)
def test_an_address_that_cannot_work_is_refused(url, cause):
    with pytest.raises(ValueError, match=cause):
        DistributedManager(url)


def test_both_connections_verify_the_certificate_and_its_name(tmp_path):
    key, certificate, port = tmp_path / "key.pem", tmp_path / "certificate.pem", free_port()
    request = "req -x509 -nodes -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -subj /CN=test"
    names = ["-addext", "subjectAltName=IP:127.0.0.1", "-keyout", key, "-out", certificate]
    subprocess.run(["openssl", *request.split(), *names], check=True, capture_output=True)
    files = ["--tls-cert-file", certificate, "--tls-key-file", key, "--tls-auth-clients", "no"]
    with redis_server(0, "--tls-port", str(port), *files):
        trusted = f"?ssl_ca_certs={certificate}&ssl_cert_reqs=required"
        assert start(DistributedManager(f"rediss://127.0.0.1:{port}/3{trusted}")) == "sample.0"
        for url in (f"rediss://127.0.0.1:{port}", f"rediss://localhost:{port}{trusted}"):
            manager = DistributedManager(url)
            with pytest.raises(redis.ConnectionError, match="CERTIFICATE_VERIFY_FAILED"):
                manager.line.store.get("line")
            with pytest.raises(manager.line.store.errors, match="CERTIFICATE_VERIFY_FAILED"):
                manager._task.delay("sample.0")


def test_any_error_in_dispatch_fails_the_job_and_frees_its_place(caplog):
    port = free_port()
    with redis_server(port), redis.Redis(host="127.0.0.1", port=port) as store:
        manager = DistributedManager(redis_url(port))
        manager._task = SimpleNamespace(delay=lambda ticket: {}["transport"])
        assert {start(manager) for _ in range(12)} == {"undispatched"}  # more than the line holds
        assert store.keys() == [b"jandor:line"]
    assert caplog.text.count("could not be queued: KeyError") == 12
