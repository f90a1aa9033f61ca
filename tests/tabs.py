"""Loading the dashboard costs more than most tests do, so a tab passes from one test to the next."""

WIDE = {"width": 1440, "height": 900}
WITHOUT_WEBGL = """
    const original = HTMLCanvasElement.prototype.getContext;
    HTMLCanvasElement.prototype.getContext = function (kind, ...rest) {
        return kind.includes("webgl") ? null : original.call(this, kind, ...rest);
    };"""

_OPEN = """(link) => new Promise((resolve) => {
    addEventListener("pageopen", () => resolve(), { once: true });
    history.pushState(null, "", link);
    dispatchEvent(new PopStateEvent("popstate"));
})"""
# MathJax complains if its page goes before it has finished.
_IS_AT_REST = """() => !document.querySelector(`[data-dash-is-loading],
    main:has(#typeset):not(:has(#typeset svg, #formula-error:not(:empty)))`)"""
_STORE = "(x) => x ? localStorage.setItem('saved', JSON.stringify(x)) : localStorage.removeItem('saved')"
_HAS_STORED = """() => !window.dash_component_api ||
    JSON.stringify(dash_component_api.getLayout("saved").props.data ?? undefined) === localStorage.saved"""


def visit(page, link):
    """Opens `link` without loading the scripts again, as Back does. Use `page.goto` to test a real load."""
    if page.url == "about:blank":
        page.goto(link)
    else:
        page.evaluate(_OPEN, link)


def wait_until_at_rest(page):
    page.wait_for_function(_IS_AT_REST, polling=50)


def is_busy(page):
    return page.locator(".job:is([data-state=waiting], [data-state=running])").count() > 0


def reset(page):
    """Leaves the tab on a page that computes nothing, and with no trace of the test."""
    page.unroute_all(behavior="ignoreErrors")
    wait_until_at_rest(page)
    visit(page, "/nothing")
    page.evaluate("dash_clientside.jandor.forgetWork()")
    page.mouse.move(0, 0)
    page.emulate_media(color_scheme="light")
    page.set_viewport_size(WIDE)


def reopen(page):
    """The address in a tab that remembers nothing: a reload without its cost."""
    link = page.evaluate("location.href")
    reset(page)
    visit(page, link)


def store(writer, document):
    """Saves operators from one tab, and waits until the others know. None removes them."""
    writer.evaluate(_STORE, document)
    for tab in writer.context.pages:
        tab.wait_for_function(_HAS_STORED, polling=50)
