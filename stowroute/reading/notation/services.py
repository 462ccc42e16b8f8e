"""Whether a line's name is that of a service. "Installation" is, and "Washer with installation" is not."""

from __future__ import annotations

import re
from collections.abc import Set
from functools import lru_cache

from stowroute.reading.notation.vocabulary import plain_word

_REMOVAL = r"removal|remove|disposal|dispose|recycl\w+|take ?(?:away|back)|haul ?away|collection|altgerat\w*"
_SERVICE = re.compile(
    r"\b(install|installation|installing|(?:flat ?pack )?assembly|assemble|fitting|connect|connection"
    r"|disconnect\w*|set ?up"
    r"|unpack\w*|plumb(?:ing)? in|labou?r|service|charges?|fees?|surcharge|carriage|postage|freight|shipping"
    r"|delivery|discount|voucher|coupon|deposit|down payment|warranty|guarantee|insurance|gift card"
    r"|(?:year|yr|extended) cover|(?:care|protection) plan|levy|gift wrap\w*|room of choice|two man lift"
    r"|\w*montage|aufbau\w*|\w+kosten|frais|anschluss\w*|versand\w*|liefer(?:kosten|ung|pauschale)|fracht\w*"
    rf"|rabatt|garantie\w*|livraison|{_REMOVAL})\b"
)
# Words that say how a service is done, and name no goods.
_ABOUT_IT = frozenset(
    "and of for to the at in on a de und home site full basic standard express premium local next same day "  # noqa: SIM905
    "room choice test cost costs price handling old appliance appliances furniture flat rate free two man "
    "saturday sunday weekend evening timed am pm year years yr yrs month months extended one three five ten "
    "packaging packing p only per hour white glove svc srv uk mainland zone code".split()
)
_A_CHARGE = re.compile(r"(\w+ ){1,2}(fees?|surcharge|levy|discount|voucher|coupon)|\w+ charges?")
_A_JOB = r"(installation|install|connection|assembly|delivery|removal|disposal|recycling|unpacking|set ?up)"
_DONE_TO = re.compile(rf"(?P<before>.+?) {_A_JOB}( (service|charge|fee))?")
_DONE_OF = re.compile(rf"(?P<before>.*?)\b({_A_JOB}|{_REMOVAL}|charge|fee|warranty) (of|for|old) .+")
_OF_OLD_GOODS = re.compile(rf"old( \w+){{1,2}} ({_REMOVAL})( service)?")
_A_JOB_FIRST = re.compile(r"(install|connect|assemble|remove|dispose|unpack|plumb in|take ?away|haul ?away) ")
_A_PART = re.compile(r"\b(fitting|connection|anschluss|(?<!pack )assembly)\b")
_MONEY = re.compile(
    r"\b(\w*charges?|fees?|costs?|\w+kosten|levy|discount|rabatt|voucher|coupon|deposit|gift card"
    r"|shipping|postage|delivery|versand\w*|warranty|insurance|labou?r)\b"
)
_A_TERM = re.compile(r"(?i)([€$£]|zone) ?[\d.,]+|[\d.,]+[ -]?([€$£%]|(y\w+|mon\w+|m[ae]n|h|hours?|[ap]m)\b)")
_JOINING = re.compile(r"(?i)[+(]|\b(with|w/|incl?|includ\w+|plus|self|free|easy|no|mit|inkl|avec)\b")


@lru_cache(maxsize=10_000)
def mentions_a_service(name: str) -> bool:
    return bool(_SERVICE.search(plain_word(name)))


def removes_goods(name: str) -> bool:
    words = plain_word(name)
    is_of_old_goods = re.search(r"\b(old|remov\w+|dispos\w+|take ?(away|back)|haul ?away)\b|^altger", words)
    return bool(is_of_old_goods and re.search(rf"\b({_REMOVAL})\b", words))


def is_only_a_service(name: str, goods: Set[str] = frozenset()) -> bool:
    """`goods` holds the words that name the order's other lines, as "washer" in "Washer installation"."""
    words = plain_word(name)
    if not _SERVICE.search(words):
        return False
    if not _other_words(words):
        return not _has_a_size(name)
    if _JOINING.search(name):
        return False
    if _A_CHARGE.fullmatch(words) or _OF_OLD_GOODS.fullmatch(words):
        return True
    if (found := _DONE_OF.fullmatch(words)) and not _other_words(found["before"]):
        return True
    is_one_phrase = not re.search(r"[,&/\d]| - |\band\b", name.casefold())
    found = _DONE_TO.fullmatch(words)
    return bool(found and is_one_phrase and _other_words(found["before"]) <= goods)


def _has_a_size(name: str) -> bool:
    """Or a part's number. A price, a term such as "5 year" and a code such as INSTALL-2 are neither."""
    words = plain_word(name)
    could_have = _A_PART.search(words) or " " in name
    return bool(could_have and not _MONEY.search(words) and re.search(r"\d", _A_TERM.sub("", name)))


def names_goods_too(name: str) -> bool:
    """A "Fitting" is a job, and also what joins two pipes. So is a "Connection for hose"."""
    return bool(re.fullmatch(r"fitting|connection|anschluss|(connection|assembly) for .+", plain_word(name)))


def is_a_charge(name: str) -> bool:
    """Such a line may have any quantity, such as kilometres or bottles."""
    return bool(_MONEY.search(plain_word(name)))


def may_be_a_service(name: str) -> bool:
    """As "Valve assembly" may. "Assembly kit" and "Sofa with assembly" are goods."""
    words = plain_word(name)
    ends_in_one = any(found.end() == len(words) for found in _SERVICE.finditer(words))
    return not _JOINING.search(name) and (ends_in_one or _A_JOB_FIRST.match(words) is not None)


def _other_words(words: str) -> set[str]:
    return {word for word in _SERVICE.sub(" ", words).split() if not word.isdecimal()} - _ABOUT_IT
