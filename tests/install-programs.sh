#!/bin/sh
# Installs the programs that the tests start, where they are missing and apt-get is at hand.
set -u

has() { command -v "$1" >/dev/null 2>&1; }

install() { $sudo env DEBIAN_FRONTEND=noninteractive apt-get install -qq --no-install-recommends "$@"; }

missing() {
    has chromium || has chromium-browser || has google-chrome || printf ' chromium'
    has redis-server || printf ' redis-server'
    has openssl || printf ' openssl'
    has git || printf ' git'
}

packages=$(missing)
if [ -n "$packages" ] && has apt-get; then
    echo "Installing$packages with apt-get"
    [ "$(id -u)" = 0 ] && sudo= || sudo=sudo
    $sudo apt-get update -qq
    install $packages
    # Where there is one, it needs a tenth less time than the whole browser.
    install chromium-headless-shell 2>/dev/null
fi

if [ -n "$(missing)" ]; then
    echo "The tests need these on PATH, and they could not be installed:$(missing)" >&2
    exit 1
fi
