"""How a column is declared."""

from __future__ import annotations

from dataclasses import KW_ONLY, dataclass
from enum import Enum, Flag, auto

from stowroute.reading.notation.measures import Measure
from stowroute.reading.notation.vocabulary import Topic


class Holds(Enum):
    """The kind of value. A field with a measure holds numbers or times, and one with a topic its words."""

    TEXT = auto()
    NUMBER = auto()
    WHOLE = auto()
    FLAG = auto()
    DATE = auto()
    LIST = auto()


class Shown(Flag):
    """Where a field appears, besides the mapper and `inspect`."""

    NOWHERE = 0
    TEMPLATE = auto()
    SIZES = auto()  # this and the next seven are the views of the truck table
    CAPACITIES = auto()
    CREW = auto()
    DUTIES = auto()
    HOURS = auto()
    BODY = auto()
    AXLES = auto()
    COMPARTMENTS = auto()
    ROUTES_ONLY = auto()  # but not for a plan without routes


@dataclass(frozen=True)
class Field:
    name: str
    synonyms: str = ""  # separated by commas; two columns that both match are asked about
    fallbacks: str = ""  # taken only if no column has a better name, the earlier one first
    measure: Measure | None = None
    _: KW_ONLY
    holds: Holds = Holds.TEXT
    topic: Topic | None = None
    unit: str = ""  # in which it is shown, where that does not depend on the reader's units
    default: object = None  # of an empty cell
    least: float = 0
    label: str = ""
    help: str = ""
    shown: Shown = Shown.NOWHERE
    plain: bool = (
        False  # it is the model's field of this name: reader, editors and exports need no code for it
    )
    yields: bool = False  # its fallbacks get only the columns that no other field wants
    marks: bool = False  # a flag for which any entry, such as a date or a reason, is a yes
    wary: bool = False  # files have its name on other things too, so its cells must suit it
    spare: bool = False  # it gets only a column that no other field wants

    @property
    def title(self) -> str:
        return self.label or self.name.replace("_", " ").capitalize()

    @property
    def is_number(self) -> bool:
        is_measured = self.measure not in (None, Measure.CLOCK) and self.holds is not Holds.LIST
        return is_measured or self.holds in (Holds.NUMBER, Holds.WHOLE)


def each(firsts: str, lasts: str) -> str:
    return ",".join(f"{first} {last}" for first in firsts.split(",") for last in lasts.split(","))


def flag(name: str, synonyms: str, label: str = "") -> Field:
    return Field(name, synonyms, holds=Holds.FLAG, label=label, wary=True, spare=True)


def mark(name: str, synonyms: str) -> Field:
    return Field(name, synonyms, holds=Holds.FLAG, marks=True, wary=True, spare=True)


ID = "id,no,nr,num,number,code,ref,reference,key"
FROM, UNTIL = "start,from,open,opens,begin,earliest", "end,to,until,close,closes,latest,finish"
