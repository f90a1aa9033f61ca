"""Playwright's assertions, which here wait for their element to show before they look at it.

While an element is missing or hidden, each of their looks takes an outline of the whole page.
"""

from playwright import sync_api

# Generous, as WebGL is drawn in software and the machine may be busy.
PATIENCE_MILLISECONDS = 60_000
sync_api.expect.set_options(timeout=PATIENCE_MILLISECONDS)

_OF_WHAT_SHOWS = {"to_be_enabled", "to_be_visible", "to_contain_text", "to_have_text"}


class expect:
    def __init__(self, subject):
        self.subject = subject

    def __getattr__(self, name):
        if name in _OF_WHAT_SHOWS:
            self.subject.first.wait_for()
        return getattr(sync_api.expect(self.subject), name)
