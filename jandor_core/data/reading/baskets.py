"""Baskets: a line lists the items of one purchase, or names a purchase and an item. Items become columns."""

import re
from array import array
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import islice

import numpy as np

from ...errors import DataError
from .cells import MARKS, MISSING, OTHER, YES, Classify, Row, classify, quoted, text_of, word_of
from .limits import MAX_CELLS, MAX_COLUMNS, MAX_ITEMS, check_shape
from .sheet import Sheet

_HEADING = re.compile(
    r"((item|product|produkt|produit|article|artikel|basket|transaction|purchase|col(umn)?|unnamed|v|x)"
    r"(s|\(s\))?)?[\W_]*(\d*|id|list|names?)"
)
_PURCHASE = re.compile(
    r"(transaction|trans|txn|t(?=id)|order|basket|invoice|receipt|bill|purchase|cart)[\W_]*(id|no|nr|num(ber)?)?\W*"
)
_ITEM = re.compile(r"(item|product|article|sku)s?[\W_]*(name|description|id|code)?|description")


@dataclass(frozen=True)
class Baskets:
    """Where a row's items are."""

    first: int
    """The cells before this one are no items, but an id or a date."""
    joiner: str = ""
    """If the items share one cell, what stands between them."""
    purchase: int | None = None
    """If each item has a line of its own, the place of the cell that says which purchase it belongs to."""

    def items(self, row: Row) -> list[str]:
        cells = row[self.first : None if self.purchase is None else self.first + 1]
        if self.joiner:
            listing = text_of(cells[0] if cells else "").strip("[]{}()")
            cells = [item.strip(" '\"") for item in listing.split(self.joiner)]
        return [text for text in map(text_of, cells) if classify(text) != MISSING]


def find_baskets(head: list[Row], classify: Classify) -> Baskets | None:
    """How the rows are baskets, if they are."""
    rows = [row for row in head if any(map(text_of, row))]
    body = rows[1:]
    if len(body) < 2:
        return None
    if by_line := _one_item_a_line(rows[0], body):
        return by_line
    first = 0
    while first < 3 and _labels_rows(body, first):
        first += 1
    width = max(map(len, body))
    ways = [Baskets(first), *(Baskets(width - 1, joiner) for joiner in ",;| " if width <= 3)]
    for way in ways:
        if _fits(way, body, classify) and _two_valued(body, range(way.first)) < 2:
            # Baskets of one size look like any table of words, so the first line must not name other things.
            one_size = len({len(items) for items in map(way.items, body) if items}) == 1
            if not one_size or _is_heading(way, rows) or _recurs(way, rows):
                return way
    return None


def _one_item_a_line(header: Row, body: list[Row]) -> Baskets | None:
    """The header names a purchase and an item, purchases recur, and the other columns are no events."""
    names = [text_of(cell).casefold() for cell in header]
    purchases, items = (
        [place for place, name in enumerate(names) if pattern.fullmatch(name)]
        for pattern in (_PURCHASE, _ITEM)
    )
    if not purchases or not items:
        return None
    item = min(items, key=lambda place: names[place].endswith(("id", "code")))
    way = Baskets(item, purchase=purchases[0])
    bought = [text_of(row[purchases[0]]) for row in body if len(row) > purchases[0] and way.items(row)]
    worded = any(classify(item) == OTHER for row in body for item in way.items(row))
    others = set(range(len(names))) - {*purchases, *items}
    return way if worded and len(set(bought)) <= 0.9 * len(bought) and _two_valued(body, others) < 2 else None


def _two_valued(rows: list[Row], places: Iterable[int]) -> int:
    """How many of these columns may be events: they hold two values, or a tick and a blank."""
    columns = ({word_of(row[place]) if place < len(row) else "" for row in rows} for place in places)
    return sum(
        len(words) > 1 and len({word for word in words if classify(word) != MISSING}) <= 2
        for words in columns
    )


def _recurs(way: Baskets, rows: list[Row]) -> bool:
    """Whether an item of the first line is in a later one too."""
    return not {item for row in rows[1:] for item in way.items(row)}.isdisjoint(way.items(rows[0]))


def _labels_rows(rows: list[Row], place: int) -> bool:
    """Whether the column holds ids, dates or the baskets' sizes."""
    if any(len(row) <= place for row in rows):
        return False
    cells = [text_of(row[place]) for row in rows]
    later = [[text for text in map(text_of, row[place + 1 :]) if text] for row in rows]
    if all(cell == str(len(items)) for cell, items in zip(cells, later, strict=True)):
        return True
    items = {item for row in later for item in row}
    numbered = all(re.search(r"\d", cell) for cell in cells)
    if numbered and sum(item[0].isdecimal() for item in items) < len(items) / 2 and items.isdisjoint(cells):
        return True
    return len(set(cells)) == len(cells) and (items.isdisjoint(cells) or len(cells) >= 20)


def _fits(way: Baskets, rows: list[Row], classify: Classify) -> bool:
    """Baskets have no gaps, and an item turns up in several places but once in a row."""
    baskets = [way.items(row) for row in rows]
    counts = Counter(item for basket in baskets for item in basket)
    if len(counts) < 3:
        return False
    numbered = all(item.isdecimal() for item in counts)
    answers = sum(n for item, n in counts.items() if classify(item) <= YES or word_of(item) in MARKS)
    if answers > counts.total() * (0.4 if numbered else 0.1):
        return False
    repeating = sum(len(set(basket)) < len(basket) for basket in baskets)
    if len({len(basket) for basket in baskets if basket}) < 2 and (numbered or answers or repeating):
        return False
    gapped = sum(
        not way.joiner and any(classify(cell) == MISSING for cell in row[way.first :][: len(basket)])
        for row, basket in zip(rows, baskets, strict=True)
    )
    if repeating > len(rows) * (0.02 if numbered else 0.25) or gapped > len(rows) / 20:
        return False
    places = defaultdict(set)
    for basket in baskets:
        for place, item in enumerate(basket):
            places[item].add(place)
    # The words of prose turn up in several places too, but most of them only once.
    recurring = numbered or len(counts) <= 0.7 * counts.total()
    return recurring and sum(n for item, n in counts.items() if len(places[item]) > 1) >= counts.total() / 4


def fill_from_baskets(
    sheet: Sheet, way: Baskets, head: list[Row], rest: Iterator[Row], on_block: Callable[[], None]
) -> None:
    rows = [row for row in head if any(map(text_of, row))]
    if way.purchase is not None:
        header = rows.pop(0)
        sheet.notes.append(
            f"Lines with the same {quoted(header[way.purchase])} are read as one basket: each "
            f"{quoted(header[way.first])} is yes where it is listed, and no elsewhere. "
            "No other column is used."
        )
    else:
        sheet.notes.append(
            "Each line is read as a basket: an item is yes where it is listed, and no elsewhere."
        )
        if _is_heading(way, rows):
            sheet.notes.append(
                f"The first line is a heading: {quoted(', '.join(map(text_of, rows.pop(0))))}."
            )
        if way.first:
            sheet.notes.append(f"What comes before the items is skipped, such as {quoted(rows[0][0])}.")

    purchases: dict[str, int] = {}
    holders: dict[str, array[int]] = defaultdict(lambda: array("I"))
    spellings: dict[str, str] = {}
    count, lines, purchase = 0, 0, ""
    block: Iterable[Row] = rows
    while block:
        for row in block:
            basket, items = count, way.items(row)
            if way.purchase is None:
                count += any(map(text_of, row))
            elif items:
                # An empty cell continues the purchase above, as in a pivot table.
                purchase = "".join(map(text_of, row[way.purchase : way.purchase + 1])) or purchase
                basket = purchases.setdefault(purchase, count)
                count = len(purchases)
            for item in items:
                holders[spellings.setdefault(item.casefold(), item)].append(basket)
            lines += bool(items)
        check_shape(max(count, lines), 1)
        if len(holders) > MAX_ITEMS:
            raise DataError(f"The baskets have more than the limit of {MAX_ITEMS:,} different items.")
        on_block()
        block = list(islice(rest, 1000))

    most = min(MAX_COLUMNS, MAX_CELLS // count)
    common = set(sorted(holders, key=lambda item: -len(holders[item]))[:most])
    if len(holders) > most:
        sheet.notes.append(f"Of {len(holders):,} items, only the {most:,} most common fit within the limits.")
    sheet.add_columns([item for item in holders if item in common])
    for column in sheet.columns:
        held = np.zeros(count, np.uint8)
        held[holders[column.name]] = 1
        column.extend_from(["no", "yes"], held)


def _is_heading(way: Baskets, rows: list[Row]) -> bool:
    first, later = way.items(rows[0]), {item for row in rows[1:] for item in way.items(row)}
    if len(first) > 2 and first in ([str(start + n) for n in range(len(first))] for start in (0, 1)):
        return not all(item.isdecimal() for item in later)
    if _recurs(way, rows):
        return False
    labelled = (
        way.first and not re.search(r"\d", text_of(rows[0][0])) and re.search(r"\d", text_of(rows[1][0]))
    )
    named = all(_HEADING.fullmatch(item.casefold()) and not item.isdecimal() for item in first)
    return bool(labelled or named) and all(classify(item) == OTHER for item in first)
