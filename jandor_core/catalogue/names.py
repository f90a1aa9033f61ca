"""Finding an entry by any name that people give it."""

import re
import unicodedata
from collections.abc import Mapping
from types import MappingProxyType

from .entry import Entry
from .families import FAMILIES, REPARAMETRISED
from .fixed import FIXED

CATALOGUE: Mapping[str, Entry] = MappingProxyType({entry.name: entry for entry in (*FIXED, *FAMILIES)})
ALIASES: Mapping[str, Entry] = MappingProxyType({entry.name: entry for entry in REPARAMETRISED})

_SYNONYMS = {
    "optimal": ("optimum", "Rohwer"),
    "product": ("prod", "algebraic product", "Goguen", "independence"),
    "minimum": ("min", "Gödel", "Goedel", "Zadeh", "comonotonicity", "Fréchet upper bound"),
    "lukasiewicz": ("bounded difference", "bounded product", "countermonotonicity", "Fréchet lower bound"),
    "einstein": ("Einstein product",),
    "drastic": ("drastic product",),
    "nilpotent_minimum": ("nilpotent min", "Fodor"),
    "frechet_midpoint": ("midpoint",),
    "sugeno_weber": ("Weber",),
    "gaussian": ("Gauss", "normal"),
    "ali_mikhail_haq": ("AMH",),
    "gumbel": ("Gumbel–Hougaard",),
}


def lookup(name: str) -> Entry | None:
    """The entry of that name, title or synonym.

    Case, accents, spaces, dashes, underscores and a trailing "t-norm", "copula" or "family" are ignored.
    """
    return _BY_KEY.get(_key(name))


def _key(name: str) -> str:
    # Unicode treats the stroke of ł as part of the letter, not as an accent.
    letters = unicodedata.normalize("NFKD", name).casefold().replace("ł", "l")
    joined = re.sub(r"[\s_\-\u2010-\u2015\u2212\u0300-\u036f]", "", letters)
    return re.sub(r"(tnorm|copula|family)$", "", joined)


_BY_KEY = {
    _key(name): entry
    for entry in (*CATALOGUE.values(), *ALIASES.values())
    for name in (entry.name, entry.title, *_SYNONYMS.get(entry.name, ()))
}
