"""Starts the Chromium on PATH, for the tests and the benchmarks."""

import shutil
from collections.abc import Iterator
from contextlib import contextmanager

from playwright.sync_api import Browser, sync_playwright

_NAMES = ("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome")
_QUIET = ("--disable-background-networking", "--disable-component-update", "--disable-quic", "--disable-sync")
# Chromium reads one such list, so this repeats those of Playwright's that the tests depend on.
_WITHOUT = (
    "WebUIOmniboxPopup,WebUIOmniboxAimPopup,"  # pages that every context would load, for a sixth of its cost
    "PaintHolding,HttpsUpgrades,DestroyProfileOnBrowserClose,AvoidUnnecessaryBeforeUnloadCheckSync,Translate,"
    "AimEnabled,LensOverlay,MediaRouter,NetworkTimeServiceQuerying,OptimizationHints"
)


@contextmanager
def chromium(*flags: str, without: str = "") -> Iterator[Browser]:
    path = next(filter(None, map(shutil.which, _NAMES)), None)
    if path is None:
        raise RuntimeError("There is no Chromium on PATH. Install it, or run `make test`, which tries to.")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(
            executable_path=path, args=[*_QUIET, f"--disable-features={_WITHOUT},{without}", *flags]
        )
