import gc
from contextlib import ExitStack
from functools import partial
from urllib.parse import urlsplit

import pytest

from tests import tabs
from tests.browsers import chromium
from tests.components.serving.deployments import deployed
from tests.expecting import PATIENCE_MILLISECONDS
from tests.servers import serve, shared

THRIFTY = (
    "--process-per-site",
    "--webgl-antialiasing-mode=none",
    # Memory is plentiful, and a page is gone before the best optimiser has paid for itself.
    "--js-flags=--no-flush-bytecode --no-memory-reducer --single-threaded-gc --min-semi-space-size=32"
    " --initial-old-space-size=1024 --no-turbofan",
)
BLANK = "<link rel=icon href=data:,>"


def pytest_collection_finish():
    gc.freeze()  # or every full collection would sweep all the modules and tests


@pytest.fixture(scope="session")
def dashboard(tmp_path_factory, worker_id):
    """The base URL of the real app under gunicorn. Its deadline is long, so that no test is a timed one."""
    own = tmp_path_factory.getbasetemp()
    folder = own if worker_id == "master" else own.parent
    with shared(folder, serve(JANDOR_REQUEST_SECONDS="30", JANDOR_RUNNING_JOBS="8")) as url:
        yield url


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
    # Streaming would parse again the scripts that the process holds compiled.
    with chromium(*THRIFTY, without="ScriptStreaming") as browser:
        yield browser


@pytest.fixture
def problems():
    """What went wrong in the test's pages. A test that expects a problem removes it from this list."""
    found = []
    yield found
    assert found == []


@pytest.fixture
def sent():
    """The requests of the test's pages."""
    return []


def new_context(browser, base_url, **options):
    context = browser.new_context(base_url=base_url, **{"viewport": tabs.WIDE} | options)
    context.set_default_timeout(PATIENCE_MILLISECONDS)
    return context


@pytest.fixture
def watch(problems, sent):
    """Until the test ends, a context's errors and its requests to other hosts are `problems`."""

    def watch(context, base_url):
        def check_host(request):
            sent.append(request)
            url = urlsplit(request.url)
            if url.scheme not in ("blob", "data") and url.netloc != urlsplit(base_url).netloc:
                problems.append(f"request to another host: {request.url}")

        def check_message(message):
            if message.type == "error":
                problems.append(f"console error: {message.text}")

        def check_error(error):
            problems.append(f"page error: {error.error}")

        for event, check in (("request", check_host), ("console", check_message), ("weberror", check_error)):
            context.on(event, check)
            listeners.callback(context.remove_listener, event, check)
        return context

    with ExitStack() as listeners:
        yield watch


@pytest.fixture
def has_webgl(request):
    """WebGL is slow in software, so a test gets it only by the mark `webgl`."""
    return request.node.get_closest_marker("webgl") is not None


def new_tab(context, has_webgl):
    tab = context.new_page()
    if not has_webgl:
        tab.add_init_script(tabs.WITHOUT_WEBGL)
    return tab


@pytest.fixture
def open_page(browser, watch, has_webgl):
    """Opens a page in a fresh context: `open_page(base_url, **options_of_new_context)`."""

    def open_page(base_url, **options):
        context = contexts.enter_context(new_context(browser, base_url, **options))
        return new_tab(watch(context, base_url), has_webgl)

    with ExitStack() as contexts:
        yield open_page


@pytest.fixture(scope="session")
def blank_tab(browser, dashboard):
    """It reaches the site's storage, and keeps its process alive, and with it the compiled scripts."""
    with new_context(browser, dashboard) as context:
        tab = context.new_page()
        tab.route("**/blank", lambda route: route.fulfill(content_type="text/html", body=BLANK))
        tab.goto("/blank")
        yield tab


@pytest.fixture(scope="session")
def spare_tabs():
    """By whether they have WebGL."""
    return {}


@pytest.fixture
def page(request, blank_tab, spare_tabs, watch, has_webgl, dashboard):
    """A tab for the dashboard, with nothing stored. A test that tampers with its scripts closes it."""
    context, failures = watch(blank_tab.context, dashboard), request.session.testsfailed
    tab = spare_tabs.pop(has_webgl, None) or new_tab(context, has_webgl)
    tab.bring_to_front()  # a tab behind another gets few frames
    yield tab
    try:
        if request.session.testsfailed == failures and not tab.is_closed() and not tabs.is_busy(tab):
            tabs.reset(tab)
            spare_tabs[has_webgl] = tab
    finally:
        for other in set(context.pages) - {blank_tab, *spare_tabs.values()}:
            other.close()
        context.set_offline(False)
        context.clear_permissions()
        tabs.store(blank_tab, None)


@pytest.fixture
def store(blank_tab, page):
    """Puts a document of saved operators into the browser's storage."""
    return partial(tabs.store, blank_tab)
