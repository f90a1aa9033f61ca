"""Headers, limits, errors and caching."""

import gzip
import json
import re

import pytest
import requests

from tests.components.serving.client import Client, request_body

PLOTLY = "/_dash-component-suites/plotly/package_data/plotly.min.js"
INVERT = request_body("inverse.children", {"number.value": "4"})


def post(server, data, **headers):
    headers = {"Content-Type": "application/json"} | headers
    return requests.post(f"{server.url}/_dash-update-component", data=data, headers=headers)


@pytest.mark.parametrize(
    ("path", "status"), [("/", 200), ("/known", 200), ("/other", 404), ("/known/more", 404), ("/_mcp", 404)]
)
def test_every_address_gets_the_page(sample, path, status):
    response = requests.get(sample.url + path)
    assert response.status_code == status
    assert "react-entry-point" in response.text
    assert 'name="viewport"' in response.text


def test_health(sample):
    assert requests.get(f"{sample.url}/healthz").text == "OK"


def test_the_policy_allows_no_foreign_or_unlisted_script(sample):
    headers = requests.get(sample.url).headers
    policy = dict(part.split(" ", 1) for part in headers["Content-Security-Policy"].split("; "))
    assert policy["default-src"] == "'self'"
    assert re.fullmatch(r"'self'( 'sha256-\S+')+", policy["script-src"])
    assert headers["X-Content-Type-Options"] == "nosniff"


@pytest.mark.parametrize(
    "data",
    [
        "",
        "{",
        "[]",
        "null",
        "{}",
        b"\xff\xfe",
        pytest.param("[" * 100_000, id="deep"),
        json.dumps(INVERT | {"output": "no\nsuch.thing"}),
        json.dumps(INVERT | {"output": ["x"]}),
        json.dumps(INVERT | {"outputs": {"id": "other", "property": "children"}}),
        json.dumps(INVERT | {"inputs": []}),
        json.dumps(INVERT | {"inputs": [7]}),
        json.dumps(INVERT | {"changedPropIds": 7}),
    ],
)
def test_a_malformed_request_gets_400_and_one_log_line(sample, data):
    before = len(sample.log())
    response = post(sample, data)
    assert response.status_code == 400
    assert "Traceback" not in response.text
    assert len(sample.log()[before:].splitlines()) == 1


def test_a_callback_that_raises_logs_one_useful_line(sample):
    before = len(sample.log())
    response = Client(sample.url).post(request_body("inverse.children", {"number.value": "x\n" * 1000}))
    assert response.json()["response"] == {}
    assert "ValueError" not in response.text
    (line,) = sample.log()[before:].splitlines()
    assert re.search(r"number\.value.*ValueError.*sample_app\.py:\d+", line)
    assert len(line) < 600


@pytest.mark.parametrize("prefix", ["", "data:text/csv;base64,"])
def test_only_an_upload_job_takes_a_large_request(sample, prefix):
    large = prefix + "A" * 2**20
    assert (
        Client(sample.url).post(request_body("inverse.children", {"number.value": large})).status_code == 413
    )
    with pytest.raises(requests.HTTPError, match="413"):
        Client(sample.url).start(large)


def test_an_upload_job_takes_one_file_up_to_the_limit_and_little_else(sample):
    client = Client(sample.url)
    assert client.upload("A" * 4 * 2**20).finish()["state"] == "done"
    with pytest.raises(requests.HTTPError, match="413"):
        client.upload("A" * 5 * 2**20)
    with pytest.raises(requests.HTTPError, match="413"):
        client.upload("AAAA", order=[0] * 2**19)


def test_a_request_of_undeclared_length_is_limited_too(sample):
    body = json.dumps(request_body("inverse.children", {"number.value": "1" * 2**21})).encode()
    assert post(sample, iter([body])).status_code == 413


def test_an_answer_that_is_too_large_is_replaced_by_its_reason(sample):
    def write(size):
        return Client(sample.url).post(request_body("answer.children", {"question.value": f"write {size}"}))

    assert len(write(10**6).json()["response"]["answer"]["children"]) == 10**6
    answer = write(5 * 10**6).json()
    assert answer["response"] == {}
    assert "has 5 MB, and this server sends 1 MB" in answer["sideUpdate"]["notice"]["children"]


def test_a_compressed_request_is_refused(sample):
    assert (
        post(sample, gzip.compress(json.dumps(INVERT).encode()), **{"Content-Encoding": "gzip"}).status_code
        == 415
    )


@pytest.mark.parametrize("encoding", ["gzip", "br"])
def test_scripts_are_compressed_and_revalidated(sample, encoding):
    plain = requests.get(sample.url + PLOTLY, headers={"Accept-Encoding": "identity"}).content
    for _ in range(4):  # from the cache too
        response = requests.get(sample.url + PLOTLY, headers={"Accept-Encoding": encoding})
        assert response.content == plain
        assert int(response.headers["Content-Length"]) < len(plain) / 3
    again = {"Accept-Encoding": encoding, "If-None-Match": response.headers["ETag"]}
    assert requests.get(sample.url + PLOTLY, headers=again).status_code == 304


def test_files_that_the_page_names_are_compressed_and_kept(sample):
    files = re.findall(r'(?:src|href)="(/[^"]+\.(?:js|css)(?:\?[^"]*)?)"', requests.get(sample.url).text)
    assert any(file.startswith("/assets/") for file in files)
    for file in files:
        response = requests.get(sample.url + file, headers={"Accept-Encoding": "gzip"})
        kind = "text/css" if ".css" in file else "text/javascript"
        assert response.headers["Content-Type"] == f"{kind}; charset=utf-8"
        assert "max-age=31536000" in response.headers["Cache-Control"]
        assert len(response.content) < 500 or response.headers["Content-Encoding"] == "gzip"


@pytest.mark.parametrize(
    "path", ["/assets/none.css", "/_dash-component-suites/none/x.js", "/_dash-component-suites/dash/x.js"]
)
def test_a_missing_file_is_a_404_in_plain_text(sample, path):
    response = requests.get(sample.url + path)
    assert response.status_code == 404
    assert response.headers["Content-Type"].startswith("text/plain")
