"""Countries as addresses name them. GeoNames has a postcode file for each of these."""

from __future__ import annotations

from stowroute.places.spelling import town_key

# The code, the name, and other names, among them the letters that stand before a postcode.
_LISTED = """
AD Andorra; AR Argentina; AT Austria, Österreich, A, AUT; AU Australia, AUS; BE Belgium, België, Belgique,
B, BEL; BG Bulgaria; BR Brazil, Brasil; CA Canada, CAN; CH Switzerland, Schweiz, Suisse, Svizzera, CHE; CL
Chile; CO Colombia; CY Cyprus; CZ Czechia, Czech Republic, Česko; DE Germany, Deutschland, D, DEU; DK
Denmark, Danmark, DNK; EE Estonia, Eesti; ES Spain, España, E, ESP; FI Finland, Suomi, FIN; FR France, F,
FRA; GB United Kingdom, UK, Great Britain, England, Scotland, Wales, Northern Ireland, GBR; HR Croatia,
Hrvatska; HU Hungary, Magyarország, H; IE Ireland, IRL; IN India; IS Iceland; IT Italy, Italia, I, ITA; JP
Japan; KR South Korea; LI Liechtenstein, FL, LIE, Fürstentum Liechtenstein; LT Lithuania; LU Luxembourg, L,
LUX; LV Latvia; MC Monaco; MT Malta; MX Mexico; MY Malaysia; NL Netherlands, The Netherlands, Nederland,
NLD; NO Norway, Norge, N, NOR; NZ New Zealand; PH Philippines; PL Poland, Polska, POL; PT Portugal, P, PRT;
RO Romania; RS Serbia; SE Sweden, Sverige, S, SWE; SG Singapore; SI Slovenia, Slovenija; SK Slovakia,
Slovensko; TH Thailand; TR Türkiye, Turkey; UA Ukraine; US United States, USA, United States of America; ZA
South Africa
"""
_NAMES = {entry.split()[0]: " ".join(entry.split()[1:]).split(", ") for entry in _LISTED.split(";")}
_CODES = {town_key(name): code for code, names in _NAMES.items() for name in (code, *names)}

COUNTRIES = {code: names[0] for code, names in _NAMES.items()}


def country_code(name: str) -> str:
    """Empty if it is not known."""
    return _CODES.get(town_key(name), "")
