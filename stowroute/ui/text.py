"""Users' words, made safe for everything that Streamlit renders as Markdown: labels, alerts, tooltips."""

import re

_PUNCTUATION = re.compile(r"[!-/:-@\[-`{-~]")
# Emoji, icons, links and arrows are recognised after escapes are resolved, so they need to be split.
_RECOGNISED_LATE = re.compile(r":(?=[\w+/-]+:|//)|www(?=\.)|@(?=\w)|(?<!\S)[-<>~](?=[-=>]+(?!\S))", re.I)
_WORD_JOINER = "\u2060"  # invisible, and no line breaks at it


def escape(text: str) -> str:
    """Markdown that shows `text` as it is, line breaks included."""
    split = _RECOGNISED_LATE.sub(rf"\g<0>{_WORD_JOINER}", text)
    return "  \n".join(_PUNCTUATION.sub(r"\\\g<0>", line.strip()) for line in split.splitlines())
