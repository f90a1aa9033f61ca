"""The pages, in the order of the navigation bar. Importing one registers its callbacks."""

from . import compare, data, explore, league, method, missing

PAGES = (explore.PAGE, compare.PAGE, league.PAGE, data.PAGE, method.PAGE)
MISSING = missing.PAGE
