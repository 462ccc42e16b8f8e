"""What people write for yes, for no, and for no limit."""

TICKS = frozenset(("x", "✓", "✔", "☑"))
YES = TICKS | {"yes", "y", "true", "t", "1", "1.0", "1,0", "ja", "j", "wahr", "oui", "vrai", "si", "sí"}
NO = frozenset(("no", "n", "false", "f", "0", "0.0", "0,0", "-", "nein", "falsch", "non", "faux", "nee"))
NO_LIMIT = frozenset(("", "-", "–", "any", "anytime", "all day", "none", "n/a", "na", "null", "unlimited"))
