"""Bytes to text. A file does not name its code page, so each is judged by whether it spells real words."""

from __future__ import annotations

import codecs
import re
import unicodedata
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from itertools import islice

from stowroute.common.errors import Finding, InputError, quoted
from stowroute.reading.choices import EVERY_FILE, Choices, Upload
from stowroute.reading.findings import Answer, Findings

_MARKS = (
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_WORD = re.compile(r"[A-Za-z]{0,30}[^\x00-\x7f][^\x00-\x40\x5b-\x60\x7b-\x7f]*")
_PUNCTUATION = re.compile("[\xa0€£¥§©®°ºª«»×·–—‘’‚“”„•…™№´]")  # noqa: RUF001
_UNDECODED = re.compile("[\udc80-\udcff]")
_SAMPLE_LINES, _LONGEST_LINE = 300, 5_000


def _is_latin(alphabets: str, word: str) -> bool:
    accented = [letter for letter in word.lower() if not letter.isascii()]
    mostly_plain = len(word) < 3 or len(accented) < len(word)
    return mostly_plain and any(set(accented) <= set(alphabet) for alphabet in alphabets.split())


def _is_spelled(pattern: str, word: str) -> bool:
    usual_case = word[1:] in (word[1:].lower(), word[1:].upper()) and not word.swapcase().istitle()
    return (usual_case or len(word) == 1) and bool(re.fullmatch(pattern, word.lower()))


def _is_greek(word: str) -> bool:
    """A longer word has one accent, unless it is in capitals."""
    accents = unicodedata.normalize("NFD", word).count("\u0301")
    accented = accents == 1 or (accents == 0 and (len(word) < 5 or word.isupper()))
    return accented and _is_spelled("[\u03ac-\u03af\u03b1-\u03c1\u03c3-\u03ce]*\u03c2?", word)


def _is_everyday(codec: str, first: bytes, last: bytes, word: str) -> bool:
    """East Asian code pages keep their everyday characters in one range."""
    rare = (not first <= sign.encode(codec, "replace") <= last for sign in word if not sign.isascii())
    return not any(rare) and not re.search("[a-z][^ -~]|^[A-Za-z]*[^ -~][A-Za-z]*$", word)


_WESTERN = "äöüßé àâæçéèêëîïôœùûü áéíñóúü áàâãçéêíóôõú àèéìòóù åæøé åäöé ²³½¼¾µ"
_CENTRAL = "ąćęłńóśźż áčďéěíňóřšťúůýž áäčďéíĺľňóôŕšťúýž áéíóöőúüű ăâîşţ čćđšž äöüß"
_PAGES: dict[str, tuple[str, Callable[[str], bool]]] = {
    "cp1252": ("Western European", partial(_is_latin, _WESTERN)),
    "cp1250": ("Central European", partial(_is_latin, _CENTRAL)),
    "cp1254": ("Turkish", partial(_is_latin, "âçğıöşü\u0307")),
    "latin-1": ("Icelandic", partial(_is_latin, "áæðéíóöúýþ")),
    "cp1257": ("Baltic", partial(_is_latin, "ąčęėįšųūž āčēģīķļņšūž äöõüšž")),
    "cp1251": ("Cyrillic", partial(_is_spelled, "[\u0430-\u045f\u0491]+")),
    "cp1253": ("Greek", _is_greek),
    "cp932": ("Japanese", partial(_is_everyday, "cp932", b"\x81\x40", b"\x98\x72")),
    "gbk": ("Chinese", partial(_is_everyday, "gb2312", b"\xa1\xa1", b"\xd7\xf9")),
    "cp949": ("Korean", partial(_is_everyday, "cp949", b"\xa1\xa1", b"\xc8\xfe")),
}
_NARROW_PAGES = ("cp1253", "cp949")
_ENOUGH_LETTERS = 10


def decode(upload: Upload, choices: Choices, findings: Findings) -> str:
    data = upload.data
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return _as(encoding, data.removeprefix(mark))
    start = data[:400]
    for encoding, high_bytes in (("utf-16-le", start[1::2]), ("utf-16-be", start[::2])):
        if high_bytes.count(0) > len(start) / 3 > start.count(0) - high_bytes.count(0):
            return _as(encoding, data)
    if len(re.findall(rb"[\x00-\x08\x0e-\x19]", start)) > len(start) / 20 or data.startswith(b"%PDF"):
        raise InputError("This is not a table. Save the orders as CSV, xlsx, xls or ods.")
    with suppress(UnicodeDecodeError):
        return data.decode("utf-8")
    if chosen := choices.encoding.get(upload.name) or choices.encoding.get(EVERY_FILE):
        return _as(chosen, data)
    return _mended_utf8(upload, findings) or _guessed(upload, findings)


def _as(encoding: str, data: bytes) -> str:
    try:
        return data.decode(encoding)
    except LookupError as error:
        raise InputError(f"{quoted(encoding)} is not an encoding. Try cp1252, cp1250 or cp1251.") from error
    except UnicodeError as error:
        raise InputError(f"The text is not valid {encoding}. Save the file as CSV UTF-8.") from error


def _mended_utf8(upload: Upload, findings: Findings) -> str | None:
    """UTF-8 into which single letters were pasted from an old Windows program."""
    text = upload.data.decode("utf-8", "surrogateescape")
    strays = len(_UNDECODED.findall(text))
    sound = len(text) - len(text.encode("ascii", "ignore")) - strays
    if sound < strays or re.search("[\udc80-\udcff][^\0-\x7f]|[^\0-\x7f][\udc80-\udcff]", text):
        return None
    row = _UNDECODED.split(text, maxsplit=1)[0].count("\n") + 1
    message = "A letter is not UTF-8 like the rest, and was read as Western European. Check its spelling."
    findings.warnings.append(Finding(message, upload.name, row))
    return _UNDECODED.sub(lambda stray: bytes([ord(stray[0]) - 0xDC00]).decode("cp1252", "replace"), text)


def _guessed(upload: Upload, findings: Findings) -> str:
    lines = (line for line in upload.data.splitlines() if not line.isascii() and len(line) < _LONGEST_LINE)
    sample = b"\n".join(islice(lines, _SAMPLE_LINES))
    words = {}
    for page in _PAGES:
        with suppress(UnicodeDecodeError):
            words[page] = _WORD.findall(sample.decode(page))
    if not words:
        raise InputError("The text is in an unknown encoding. Save the file as CSV UTF-8.")
    likely = _likeliest(words)
    shown = {page: quoted(" ".join(list(dict.fromkeys(words[page]))[:3])) for page in words}
    if len(likely) == 1:
        message = (
            f"The file is not UTF-8. It was read as {_PAGES[likely[0]][0]} ({likely[0]}), which gives "
            f"{shown[likely[0]]}. If that is misspelt, choose another encoding."
        )
        findings.warnings.append(Finding(message, upload.name, flag="--encoding"))
    else:
        findings.ask(
            Finding("The file does not name its encoding. Which spelling is right?", upload.name),
            "encoding",
            (Answer(f"{shown[page]} ({_PAGES[page][0]})", upload.name, page) for page in likely or words),
        )
    return upload.data.decode((likely or list(words))[0], "replace")


def _likeliest(words: dict[str, list[str]]) -> list[str]:
    """The code pages that spell best: one if it is clear, none if all spell badly."""
    shares = {}
    for page, found in words.items():
        parts = {part for word in found for part in _PUNCTUATION.split(word) if not part.isascii()}
        shares[page] = sum(map(_PAGES[page][1], parts)) / len(parts) if parts else 1.0
    best = [page for page, share in shares.items() if share == max(shares.values()) >= 0.6]
    if "cp1252" in best or len({tuple(words[page]) for page in best}) < 2:
        return best[:1]
    # Greek also passes for Cyrillic, and Korean for Chinese, but not the other way round for long.
    narrow = [page for page in best if page in _NARROW_PAGES]
    if len(narrow) == 1 and len(set("".join(words[narrow[0]]))) >= _ENOUGH_LETTERS:
        return narrow
    return best


def code_pages() -> dict[str, str]:
    """The encodings to offer, with their everyday names."""
    return {page: name for page, (name, _) in _PAGES.items()}
