from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect

from tests.browsers import chromium
from tests.components.serving.deployments import deployed
from tests.servers import serve

# Generous, as WebGL is drawn in software and the machine may be busy.
PATIENCE_MILLISECONDS = 60_000
expect.set_options(timeout=PATIENCE_MILLISECONDS)

WITHOUT_WEBGL = """
    const original = HTMLCanvasElement.prototype.getContext;
    HTMLCanvasElement.prototype.getContext = function (kind, ...rest) {
        return kind.includes("webgl") ? null : original.call(this, kind, ...rest);
    };"""


@pytest.fixture(scope="session")
def dashboard():
    """The base URL of the real app under gunicorn. Its deadline is long, so that no test is a timed one."""
    with serve(JANDOR_REQUEST_SECONDS="30") as server:
        yield server.url


@pytest.fixture(scope="session")
def embedded(tmp_path_factory):
    """The sample app, running its own jobs."""
    with deployed("embedded", tmp_path_factory.mktemp("q")) as deployment:
        yield deployment


@pytest.fixture
def sample(embedded):
    return embedded.web


@pytest.fixture(scope="session")
def browser():
    with chromium() as browser:
        yield browser


@pytest.fixture
def problems():
    """What went wrong in the test's pages. A test that expects a problem removes it from this list."""
    found = []
    yield found
    assert found == []


@pytest.fixture
def open_page(browser, problems, request):
    """Opens a watched page in a fresh context: `open_page(base_url, **options_of_new_context)`."""
    contexts = []

    def open_page(base_url, **options):
        def check_host(sent):
            url = urlsplit(sent.url)
            if url.scheme not in ("blob", "data") and url.netloc != urlsplit(base_url).netloc:
                problems.append(f"request to another host: {sent.url}")

        def check_message(message):
            if message.type == "error":
                problems.append(f"console error: {message.text}")

        options.setdefault("viewport", {"width": 1440, "height": 900})
        context = browser.new_context(base_url=base_url, **options)
        contexts.append(context)
        context.set_default_timeout(PATIENCE_MILLISECONDS)
        if request.node.get_closest_marker("flat"):
            context.add_init_script(WITHOUT_WEBGL)
        context.on("request", check_host)
        context.on("console", check_message)
        context.on("weberror", lambda error: problems.append(f"page error: {error.error}"))
        return context.new_page()

    yield open_page
    for context in contexts:
        context.close()


@pytest.fixture
def page(open_page, dashboard):
    return open_page(dashboard)
