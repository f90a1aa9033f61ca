"""No visitor holds the server for long, by what they ask or by how slowly."""

import json
import socket
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, suppress
from urllib.parse import urlsplit

import pytest
import requests

from components.serving.fairness import Turns
from tests.components.serving.client import Client, request_body
from tests.components.serving.deployments import web_server
from tests.components.serving.test_http import INVERT, PLOTLY
from tests.servers import wait_for

HEAD = b"POST /_dash-update-component HTTP/1.1\r\nHost: a\r\nContent-Type: application/json\r\n"


@pytest.fixture(scope="module")
def strict():
    limits = {"JANDOR_STALL_SECONDS": "2", "JANDOR_REQUEST_SECONDS": "1"}
    with web_server(WEB_CONCURRENCY="1", **limits) as server:
        yield server


def ask(server, order):
    return Client(server.url).post(request_body("answer.children", {"question.value": order})).json()


def connect(server, sent):
    connection = socket.create_connection(("127.0.0.1", urlsplit(server.url).port), timeout=60)
    connection.sendall(sent)
    return connection


def cut_off(server):
    return server.log().count("stalled was cut off")


def test_endless_work_is_refused_with_its_reason(strict):
    answer = ask(strict, "compute")
    assert answer["response"] == {}
    assert "more than the 1 s of computing" in answer["sideUpdate"]["notice"]["children"]
    assert strict.log().count("DeadlineError") == 1


def test_a_request_that_only_has_to_wait_is_not_refused(strict):
    assert ask(strict, "wait 1.2")["response"] == {"answer": {"children": "waited"}}


def test_stalled_clients_keep_nobody_waiting_and_are_cut_off(strict):
    before = cut_off(strict)
    unread = f"GET {PLOTLY} HTTP/1.1\r\nHost: a\r\n\r\n".encode() * 8  # more than any buffer holds
    stalls = [HEAD + b"Content-Length: 1000\r\n\r\n{"] * 8
    stalls += [HEAD + b"Transfer-Encoding: chunked\r\n\r\n5\r\n{", HEAD, unread]
    requests.get(strict.url)  # after which Dash serves its scripts
    with ExitStack() as stack:
        connections = [stack.enter_context(connect(strict, sent)) for sent in stalls]
        assert requests.get(f"{strict.url}/healthz").text == "OK"
        assert cut_off(strict) == before
        wait_for(lambda: cut_off(strict) == before + len(stalls))
        assert [connection.recv(100) for connection in connections[:-1]] == [b""] * 10
    assert "Traceback" not in strict.log()


def test_a_trickle_is_cut_off_and_a_slow_upload_is_not(strict):
    before, piece = cut_off(strict), b" " * 4000
    body = json.dumps(INVERT).encode()

    def send_more():
        slow.sendall(b"%x\r\n%s\r\n" % (len(piece), piece))
        with suppress(ConnectionError):
            trickle.sendall(b" ")
        return cut_off(strict) > before

    with (
        connect(strict, HEAD + b"Transfer-Encoding: chunked\r\n\r\n") as slow,
        connect(strict, HEAD + b"Content-Length: 100000\r\n\r\n") as trickle,
    ):
        wait_for(send_more)
        slow.sendall(b"%x\r\n%s\r\n0\r\n\r\n" % (len(body), body))
        assert slow.recv(100).startswith(b"HTTP/1.1 200")
    assert cut_off(strict) == before + 1


@pytest.mark.parametrize("used", [0.01, 1.0])
def test_a_heavy_request_waits_for_a_light_one_and_for_an_earlier_heavy_one(used):
    turns, events = Turns(), []
    arrived = threading.Event()

    def heavy():
        with turns as give_way:
            arrived.set()
            give_way(1.0)
            events.append("heavy")

    with ThreadPoolExecutor() as pool, turns as give_way:
        pool.submit(heavy)
        arrived.wait()
        for _ in range(10):
            sum(range(100_000))
            give_way(used)
        events.append("first")
    assert events == ["first", "heavy"]


def test_a_heavy_request_does_not_wait_for_one_that_waits_for_it():
    turns = Turns()

    def heavy():
        with turns as give_way:
            give_way(1.0)
            return "done"

    with ThreadPoolExecutor() as pool, turns:
        assert pool.submit(heavy).result(5) == "done"
