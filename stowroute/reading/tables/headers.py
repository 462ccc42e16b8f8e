"""What a column's header may mean: "Gross Weight (lbs)" is the weight, in pounds."""

from __future__ import annotations

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable
from functools import cache, lru_cache
from itertools import combinations
from typing import NamedTuple

from stowroute.reading.choices import Kind
from stowroute.reading.notation.measures import Measure, unit_spelled, units_of, with_cubic_units
from stowroute.reading.notation.sides import sides_in
from stowroute.reading.tables.fields import FIELDS, PLACE, Field, goods

UNKNOWN_UNIT = "?"
CHOSEN, _RECIPIENT, _EXACT, _SYNONYM, _FALLBACK, BY_WORDS, _LAST, PAYER = -2, -1, 0, 1, 2, 500, 1000, 5000
_BRACKETS = re.compile(r"\(.*?\)|\[.*?\]")
_SIZES = re.compile(
    r"(?:(?:outer|packed|carton|ctn|box|case|package) )*(?:dims|dimensions?|sizes?|meas|measurements?) "
    r"(?:in )?(\w+)"
)
_FILLERS = frozenset(
    "item box unit package carton piece product customer delivery ship shipping cargo "  # noqa: SIM905
    "inner inside internal "
    "interior truck vehicle each per of one in the deg degrees eur usd gbp chf optional required".split()
)
# A header that is only a unit, such as "kg".
_BARE_UNITS = {
    "weight": ("kg", "lb"),
    "payload": ("kg", "lb", "t"),
    "volume": ("m3", "l", "ft3", "cm3"),
    "max_volume": ("m3", "l", "ft3"),
    "distance": ("km", "mi"),
    "time": ("min", "s"),
}
# Only with a unit do these say what they measure.
_NEED_A_UNIT = ("total", "gross", "brutto", "linear", "amount", "load", "space", "measurement")
_USUALLY_WEIGHTS = ("demand", "capacity", "loadcapacity", "maxload")


def _set(words: str) -> frozenset[str]:
    return frozenset(words.split())


_TOTALS = _set("total ttl tot line ext extended sum gesamt")
_SCALES = _set("total line order sum all thousand thousands hundred hundreds tenths")
_RECIPIENTS = _set("ship shipping shipto deliver delivery recipient consignee destination dest dropoff")
_PAYERS = _set("bill billing billto invoice invoicing payer sold")
_ARTICLES = _set("item items product products article variant lineitem sku")
_PARTY_FIELDS = _set("name first_name last_name address_2 phone") | {field.name for field in PLACE}
_GENERAL = _set("allowed permitted requested required estimated est expected is flag outer packed variant")
# Words that only say whose column it is, and the fields that they can go with.
_QUALIFIERS = (
    (
        _ARTICLES - {"sku"} | _set("line lines order operations move moves"),
        {field.name for field in (goods.ITEM_ID, *goods.BOX, *goods.LINE)}
        - {"line_weight", "order_weight", "line_volume", "order_volume", "quantity_unit"},
    ),
    (
        _RECIPIENTS
        | _PAYERS
        | _set("to drop off contact partner party client task stop site location address code"),
        _PARTY_FIELDS | _set("notes window window_start window_end service_minutes date priority"),
    ),
)


class Meaning(NamedTuple):
    rank: float  # smaller is surer
    field: str
    unit: str | None

    @property
    def is_guess(self) -> bool:
        return self.rank >= _FALLBACK


def words_of(text: str) -> list[str]:
    text = re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", " ", text).replace("#", " no ").replace("×", "x")
    text = re.sub(r"^[€$£] ?(?=/|per)", "cost ", text)
    plain = "".join(c for c in unicodedata.normalize("NFKD", text.casefold()) if not unicodedata.combining(c))
    return re.findall(r"[^\W_]+|[\"']", re.sub(r"['’]s\b", "", with_cubic_units(plain)))


@cache
def _names(kind: Kind) -> dict[str, list[tuple[int, Field]]]:
    names = defaultdict(list)
    for field in FIELDS[kind].values():
        ranked = [(_EXACT, field.name), *((_SYNONYM, name) for name in field.synonyms.split(","))]
        for rank, name in (
            *ranked,
            *enumerate(field.fallbacks.split(","), _LAST if field.yields else _FALLBACK),
        ):
            if name:
                names["".join(words_of(name))].append((rank, field))
    return dict(names)


@lru_cache(maxsize=20_000)
def meanings(header: str, kind: Kind) -> tuple[Meaning, ...]:
    """Every field that the header could name in this kind of table, the surest first."""
    if len(header) > 80 or not any(map(str.isalpha, header)):
        return ()
    words = words_of(header)
    found = _matches(words, kind) or _matches(words, kind, shorten=True) or _glued(words, kind)
    found = found or _as_dimensions(header, kind) or _less_brackets(header, kind)
    found = found or _by_words(header, words, kind)
    return tuple(sorted((_by_party(each, words) for each in found), key=lambda meaning: meaning.rank))


def _as_dimensions(header: str, kind: Kind) -> list[Meaning]:
    """All three sides in one column, as in "MEAS. (CM)" and "H x W x D in mm"."""
    order, rest = sides_in(header)
    if order:
        found = meanings(rest, kind) + meanings(f"size {rest}", kind)
    elif sizes := _SIZES.fullmatch(" ".join(words_of(header))):
        found = tuple(m._replace(rank=BY_WORDS + m.rank) for m in _matches(["dimensions", sizes[1]], kind))
    else:
        return []
    return [each for each in found if each.field == "dimensions"][:1]


def _less_brackets(header: str, kind: Kind) -> list[Meaning]:
    """A remark in brackets may hold the unit, as in "Box size (L×W×H in mm)"."""
    remark = words_of(" ".join(_BRACKETS.findall(header)))
    # Before another word, "in" is no inch.
    named = {unit_spelled(word) for at, word in enumerate(remark, 1) if word != "in" or at == len(remark)}
    found = []
    for rank, name, unit in (
        _matches(words_of(_BRACKETS.sub(" ", header)), kind, shorten=True) if remark else ()
    ):
        measure = FIELDS[kind][name].measure
        if not unit and measure not in (None, Measure.CLOCK):
            units = named.intersection(units_of(measure))
            is_plain = len(units) == 1 and _SCALES.isdisjoint(remark) and not any(map(str.isdecimal, remark))
            unit = units.pop() if is_plain else UNKNOWN_UNIT
        found.append(Meaning(rank, name, unit))
    return found


def _by_words(header: str, words: list[str], kind: Kind) -> list[Meaning]:
    """Less the words that only qualify it, as in "Order Lines/Quantity"; or each half of "Town/City"."""
    found = _by_halves(header, kind)
    for qualifiers, fields in _QUALIFIERS:
        optional = [at for at, word in enumerate(words) if word in qualifiers or word in _GENERAL][:7]
        for dropped in (some for n in range(len(optional)) for some in combinations(optional, n + 1)):
            rest = [word for at, word in enumerate(words) if at not in dropped]
            matches = _matches(rest, kind) or _matches(rest, kind, shorten=True) if rest else []
            found += [each for each in matches if each.field in fields and _could_be(each.field, words)]
    if len(words) > 1 and words[0] in ("demand", "load", "size"):  # of what the next word counts
        found += [each for each in _matches(words[1:], kind) if each.field in ("pallets", "loading_metres")]
    if len(rest := [word for word in words if word not in _TOTALS]) == len(words) - 1 > 0:
        amounts = (each for each in _matches(rest, kind) if f"line_{each.field}" in FIELDS[kind])
        found += [
            each._replace(field=f"line_{each.field}")
            for each in amounts
            if each.field in ("weight", "volume")
        ]
    if words[:1] == ["lineitem"]:
        found += meanings(" ".join(["item", *words[1:]]), kind)
    best = {each.field: each for each in sorted(found, key=lambda meaning: -meaning.rank)}
    return [each._replace(rank=BY_WORDS + each.rank) for each in best.values()]


def _by_halves(header: str, kind: Kind) -> list[Meaning]:
    """What both halves of "Town/City" mean."""
    halves = [meanings(half, kind) for half in header.split("/") if "/" in header]
    found = []
    for field in (
        sorted(set.intersection(*({each.field for each in own} for own in halves))) if halves else ()
    ):
        units = {each.unit for own in halves for each in own if each.field == field} - {None}
        found.append(Meaning(_SYNONYM, field, UNKNOWN_UNIT if len(units) > 1 else next(iter(units), None)))
    return found


def _could_be(field: str, words: list[str]) -> bool:
    """A "Line No" is no article, a "Task Name" no person, and an "Order Weight" not that of one box."""
    if field == "item_id":
        return not _ARTICLES.isdisjoint(words)
    if field in ("weight", "volume"):
        return not _ARTICLES.isdisjoint(words) or _set("order line lines").isdisjoint(words)
    if field in ("name", "address"):
        return "code" not in words and "task" not in words
    return field != "date" or not _PAYERS.intersection(words)


def _by_party(meaning: Meaning, words: list[str]) -> Meaning:
    """The recipient's name and place come before any other, and the payer's last."""
    if meaning.field not in _PARTY_FIELDS or len(words) < 2 or _LAST <= meaning.rank < _LAST + BY_WORDS:
        return meaning
    if _PAYERS.intersection(words):
        return meaning._replace(rank=PAYER + meaning.rank + ("company" in words))
    if _RECIPIENTS.intersection(words):
        return meaning._replace(rank=_RECIPIENT + (meaning.rank + ("company" in words)) / PAYER)
    return meaning


def count_known(cells: Iterable[str]) -> int:
    """How many different fields these cells would name if they were the header."""
    kinds = (Kind.ORDERS, Kind.FLEET, Kind.LEGS)
    headers = list(cells)[:100]
    return max(len({m[0].field for cell in headers if (m := meanings(cell.strip(), kind))}) for kind in kinds)


def _matches(words: list[str], kind: Kind, shorten: bool = False) -> list[Meaning]:
    readings: list[tuple[list[str], str | None]] = [
        (words[:at] + words[at + 1 :], unit) for at, word in enumerate(words) if (unit := unit_spelled(word))
    ]
    # A canonical name may end in its unit, as service_minutes does.
    found = [
        Meaning(_EXACT, field.name, readings[-1][1])
        for rank, field in _names(kind).get("".join(words), ())
        if rank == _EXACT and field.measure and readings and readings[-1][1] in units_of(field.measure)
    ]
    for rest, unit in (*reversed(readings), (words, None)):
        name = "".join(word for word in rest if not (shorten and word in _FILLERS))
        if not name and "l" not in words:  # that is a length
            bare = (field for field, units in _BARE_UNITS.items() if unit in units and field in FIELDS[kind])
            found += [Meaning(_LAST, field, unit) for field in bare]
        if not unit and words[-1:] == ["s"] and any(each.unit == "s" for each in found):
            break  # break_s is in seconds, and no plural
        for rank, field in _names(kind).get(name, ()):
            fits = unit in units_of(field.measure) if unit else True
            vague = not unit and rank != _EXACT and _needs_a_unit(name, field)
            if fits and not vague and all(field.name != other.field for other in found):
                found.append(Meaning(max(rank, _SYNONYM) if shorten else rank, field.name, unit))
    return found


def _needs_a_unit(name: str, field: Field) -> bool:
    """A "Cost" could be per day or per kilometre, and a "Total" a price."""
    if field.measure is Measure.VOLUME:
        return name in (*_NEED_A_UNIT, *_USUALLY_WEIGHTS, "size", "max")
    if field.measure is Measure.WEIGHT and name == "size":
        return True
    return field.measure is Measure.PER_DISTANCE or (
        name in _NEED_A_UNIT and field.measure is not Measure.SIZE
    )


def _glued(words: list[str], kind: Kind) -> list[Meaning]:
    """A unit written with no break before it, as in LENGTHMM."""
    glued = re.fullmatch(r"(.{3,}?)(mm|cm|m|in|ft|kg|lbs?|g|m3)", "".join(words))
    return [meaning for meaning in _matches(list(glued.groups()), kind) if meaning.unit] if glued else []
