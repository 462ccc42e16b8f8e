"""The columns of a table of pallets and cages."""

from __future__ import annotations

from dataclasses import replace

from stowroute.reading.notation.measures import Measure
from stowroute.reading.tables.fields.field import Field, Holds, Shown, each
from stowroute.reading.tables.fields.goods import LOAD_UNIT, SIZES

_TEMPLATE = Shown.TEMPLATE

UNIT = (
    Field(
        "load_unit",
        f"{LOAD_UNIT.synonyms},{LOAD_UNIT.fallbacks},load unit name,unit name,pallet name",
        "name,unit,pallet,palette,type,code,id,bezeichnung,nom,naam,description",
        shown=_TEMPLATE,
    ),
    *(replace(side, help="Nothing overhangs.") for side in SIZES[:2]),
    Field(
        "deck_height",
        f"deck,{each('base,own,empty,platform', 'height')},eigenhöhe,leerhöhe,hauteur à vide,eigen hoogte",
        "pallet height,palettenhöhe,pallethoogte,hauteur palette,base,height,höhe,hauteur,hoogte",
        Measure.SIZE,
        help="From the floor to where the goods stand.",
        shown=_TEMPLATE,
    ),
    Field(
        "max_height",
        f"{each('max,maximum,maximale', 'height,load height,stack height,höhe,hoogte')},height limit,"
        "hauteur max,hauteur maximale",
        "loaded height,total height,overall height,gesamthöhe,height,höhe,hauteur,hoogte",
        Measure.SIZE,
        help="From the floor, with the deck.",
        shown=_TEMPLATE,
    ),
    Field(
        "tare",
        "tare weight,empty weight,own weight,tara,tarra,eigengewicht,leergewicht,poids à vide,eigen gewicht",
        "weight,pallet weight,gewicht,poids",
        Measure.WEIGHT,
        help="What it weighs empty.",
        shown=_TEMPLATE,
    ),
    Field(
        "max_weight",
        f"{each('max,maximum,maximales', 'weight,gross weight,gewicht')},weight limit,"
        "höchstgewicht,poids max,poids maximal",
        "gross weight,max load,capacity,swl,safe working load,tragkraft,traglast",
        Measure.WEIGHT,
        help="With the tare. Empty: no limit.",
        shown=_TEMPLATE,
    ),
    Field(
        "walls",
        "has walls,sides,has sides,cage,is cage,wände,seitenwände,parois,wanden",
        holds=Holds.FLAG,
        default=False,
        help="As a cage has. It is then always as high as its max height.",
        shown=_TEMPLATE,
    ),
    Field(
        "stackable",
        "is stackable,can stack,double stack,double stackable,stapelbar,gerbable,stapelbaar",
        holds=Holds.FLAG,
        default=False,
        help="One may stand on another.",
        shown=_TEMPLATE,
    ),
)
