"""The pages, in the order of the navigation bar. Importing one registers its callbacks."""

from . import compare, data, explore, infer, league, method, missing, table

PAGES = (explore.PAGE, compare.PAGE, league.PAGE, data.PAGE, infer.PAGE, table.PAGE, method.PAGE)
MISSING = missing.PAGE
