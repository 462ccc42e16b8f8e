"""What the words in a column of statuses, slots, priorities and the like mean."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import lru_cache

from stowroute.reading.notation import hours_rules, slots
from stowroute.reading.notation.words import NO, NO_LIMIT, YES

PLAN, SKIP = "plan", "skip"
DELIVER, COLLECT, SWAP, SERVICE = "deliver", "collect", "swap", "service"
PIECES, BOXES, PALLETS = "pieces", "boxes", "pallets"
AMBIENT, CHILLED, FROZEN = "ambient", "chilled", "frozen"
APART, TOGETHER = "apart", "together"
DEPOT_WORDS = frozenset(("depot", "dépôt", "warehouse", "dc", "hub", "base", "lager", "origin"))
MORNING, AFTERNOON, ANY_TIME, is_window = slots.MORNING, slots.AFTERNOON, slots.ANY_TIME, slots.is_window
_CODE = re.compile(r"^\d+ ?[-–.:)=_] ?(?=\D)|^[(\[]\d+[)\]] ?|^(0\d+|\d+0) |(?<=\D) ?[(\[]\d+[)\]]$")
_A_DATE = re.compile(r"( on| am)?[ :-]+(\d{4}-\d\d-\d\d|\d\d?[./]\d\d?[./]\d{2,4})( \d\d?:\d\d(:\d\d)?)?$")


@dataclass(frozen=True, eq=False)
class Topic:
    name: str
    meanings: Mapping[str, str]  # each in a planner's words
    usual: str  # what an unknown word is taken for, until it is answered
    known: Callable[[str], str | None]
    advice: str = ""  # said with the question about an unknown word

    @property
    def noun(self) -> str:
        return self.name.replace("_", " ")

    def accepts(self, meaning: str) -> bool:
        if self is UNIT and re.fullmatch(r"[1-9][0-9]{0,5}", meaning):
            return True
        return meaning in self.meanings or (self is SLOT and is_window(self.known(meaning) or meaning))


@lru_cache(maxsize=10_000)
def plain_word(cell: str) -> str:
    """Without case, accents and punctuation, and without the number in "20 - Released"."""
    text = "".join(
        c for c in unicodedata.normalize("NFKD", cell[:80].casefold()) if not unicodedata.combining(c)
    )
    words = re.findall(r"[^\W_]+", text)
    return " ".join([word for word in words if not word.isdecimal()] or words)


@lru_cache(maxsize=10_000)
def whole_word(cell: str) -> str:
    """Empty if `plain_word` would lose something that matters, as of "Delivered 2/5" or "Cancelled?"."""
    rest = _CODE.sub("", cell, count=1)
    return "" if len(cell) > 80 or re.search(r"[\d?%]", rest) else plain_word(rest)


def _table(**words: str) -> dict[str, str]:
    return {word: meaning for meaning, listed in words.items() for word in listed.split(",")}


_STOPPED = re.compile(
    r"\b(cancel(?!l?able)\w*|canc|cxl|cnx|void(ed)?|hold|onhold|held|blocked|deleted|rejected|refunded"
    r"|suspended|postponed|stornier?t?|storno|gesperrt|annul\w*|geannuleerd|anul(ad|at|owan)\w*"
    r"|storn(ov|at|ir)\w+|zrusen\w*|peru(ute)?ttu|makuler\w+|avbrut\w+|avbestil\w+|kanseller\w+|torolve|iptal)\b"
)
_QUALIFIED = re.compile(
    r"\b(not?|un|off|part\w*|releas\w*|lifted|removed|cleared|expired|withdrawn|request\w*|pending|teil\w*)\b"
)
_ABOUT_A_STOP = re.compile(
    r"\b(wc|on|is|order|line|item|fully|by|the|customer|cust|client|buyer|seller|us|admin|user|credit|account"
    r"|accounts|finance|payment|stock|quality|qc|fraud|manual|and|und|vom|kunden?|auftrag|duplicate)\b"
)
_LIFTED = re.compile(r"not?|off|released|lifted|removed|cleared")
_AGAINST_A_MARK = re.compile(
    r"\b(releas\w*|lifted|removed|cleared|expired|withdrawn|part(ial\w*|ly)?|maybe|tbc|if|until|was"
    r"|re ?(book|instat|open|schedul|activat)\w*"
    r"|(not?|off) (on )?(hold|held|cancel\w*|block\w*|longer|yet))\b"
)
_REFUSED = re.compile(r"\b(failed|declined|stop|stopped|chargeback)\b")
DONE = frozenset(
    "delivered,already delivered,fully delivered,fulfilled,complete,completed,done,closed,geliefert,"  # noqa: SIM905
    "ausgeliefert,erledigt,livre,livree,geleverd,entregado".split(",")
)
_STATUSES = _table(
    plan="open,new,released,confirmed,approved,accepted,booked,ready,ready to ship,ready for delivery,"
    "ready to deliver,ready for dispatch,picked,picking,packed,allocated,planned,unplanned,scheduled,"
    "unscheduled,assigned,unassigned,pending,processing,in progress,active,live,ok,paid,unfulfilled,"
    "unshipped,"
    "undelivered,not delivered,to deliver,to ship,to do,awaiting delivery,awaiting shipment,"
    "awaiting dispatch,"
    "awaiting fulfillment,sale,sales order,available,firm,ordered,offen,freigegeben,bestatigt,confirme,"
    "confirmee,gold,silver,bronze,platinum,vip,regular,standard,normal"
) | dict.fromkeys((*DONE, "restocked", "trash", "quotation", "quotation sent", "quote"), SKIP)


def mentions_a_stop(cell: str) -> bool:
    """Whether it speaks of a cancellation or a hold, whatever else it says."""
    word = plain_word(cell)
    return bool(_STOPPED.search(word)) and not _QUALIFIED.search(word)


def is_unclear_mark(cell: str) -> bool:
    """Under "Hold" or "Cancelled", any reason is a yes; but not "Lifted", "Rebooked" or "Maybe"."""
    word = plain_word(cell)
    return bool("?" in cell or _STATUSES.get(word) == PLAN or _AGAINST_A_MARK.search(word))


def _stop(cell: str) -> str | None:
    """SKIP if it only says that the order is stopped, and PLAN if only that it no longer is."""
    word = whole_word(_A_DATE.sub("", cell))
    if not _STOPPED.search(word):
        return None
    rest = _ABOUT_A_STOP.sub("", _STOPPED.sub("", word)).split()
    return SKIP if not rest else PLAN if len(rest) == 1 and _LIFTED.fullmatch(rest[0]) else None


def _payment(cell: str) -> str | None:
    """An unpaid order may well be paid at the door."""
    word = plain_word(cell)
    if re.fullmatch(r"part\w* refund\w*", word) or not (_STOPPED.search(word) or _REFUSED.search(word)):
        return PLAN
    return _stop(cell)


def _status(cell: str) -> str | None:
    if whole_word(_A_DATE.sub("", cell)) in DONE:
        return SKIP
    return _STATUSES.get(whole_word(cell).removeprefix("wc ")) or (SKIP if _stop(cell) == SKIP else None)


_PRIORITIES = _table(
    high="high,h,hi,urgent,critical,c,highest,very high,top,rush,asap,express,hoch,haute",
    normal="normal,medium,m,med,n,standard,std,regular,mittel",
    low="low,l,lo,lowest,very low,niedrig,basse",
)
_JOBS = _table(
    deliver="deliver,delivery,deliveries,del,dlv,drop,drop off,dropoff,item,goods,product,stock,inventory,"
    "storable product,consumable,physical,sale,sales,standard,outbound,delivery and install,"
    "deliver and install,delivery install,home delivery,lieferung,zustellung,artikel,livraison,levering,"
    "entrega,out,unload",
    collect="collect,collection,collections,col,coll,pickup,pick up,return,returns,rtn,rma,uplift,take back,"
    "takeback,take away,takeaway,haul away,abholung,retoure,rucknahme,reprise,enlevement,ophalen,recogida,"
    "collection only,collect only,inbound",
    swap="swap,exchange,swap out,deliver and collect,delivery and collection,delivery collection,tausch,"
    "austausch",
    service="service,services,charge,fee,surcharge,shipping,freight,discount,coupon,tax,labour,labor,"
    "comment,text,note,section,task,warranty,virtual,downloadable,gift card,charge item,dienstleistung",
)
ALSO_GOODS = ("freight", "shipping", "warranty")  # as a type: a charge, or a kind of delivery
COUNTED_IN = _table(
    boxes="box,boxes,bx,case,cases,cs,carton,cartons,ctn,ctns,outer,outers,karton,kartons,kar,krt",
    pallets="pallet,pallets,plt,plts,pal,skid,skids,palette,paletten",
    pieces="each,ea,unit,units,unit s,piece,pieces,pc,pcs,pce,pces,item,items,single,singles,no,nos,nr,stk,"
    "st,stuck,stuk,stuks,unite,unites,unidad,unidades,ud,uds,pz,set,sets,kit,kits,pack,packs,pk,bag,bags,"
    "sack,sacks,roll,rolls,drum,drums,keg,kegs,crate,crates,bundle,bundles,bale,bales,tray,trays,tub,tubs,"
    "sheet,sheets,bottle,bottles,parcel,parcels,package,packages,cage,cages,tote,totes",
) | dict.fromkeys(("dozen", "dozens", "doz", "dz", "dzn", "dutzend", "douzaine", "douzaines"), "12")
JOB_LETTERS = {
    "d": DELIVER,
    "p": COLLECT,
    "c": COLLECT,
    "t": SERVICE,
}  # only under a header that leaves no doubt
_ROTATIONS = (
    _table(
        upright="upright,up,this side up,this way up,keep upright,upright only,vertical,horizontal,"
        "horizontal only,"
        "horizontally,yaw",
        fixed="fixed,none,no rotation",
        side="side,on side,on its side,sideways,may lie on side,not on end",
        any="any,all,free,any side,any way,all ways,all sides,all directions,any direction,all axes,full",
    )
    | dict.fromkeys(YES, "upright")
    | dict.fromkeys(NO - {"-"}, "fixed")
)
_AVAILABILITIES = _table(
    yes="available,active,in service,on road,on the road,ok,ready,working,operational,in use,free,spare,"
    "on duty,running,"
    "verfugbar,einsatzbereit,disponible",
    no="unavailable,not available,inactive,off,off road,offroad,off the road,vor,out of service,oos,workshop,"
    "in workshop,garage,in garage,repair,in repair,repairs,maintenance,in maintenance,broken,broken down,"
    "down,breakdown,defect,sold,sorn,retired,grounded,mot,sick,holiday,off duty,werkstatt,defekt",
)
_TEMPERATURES = _table(
    ambient="ambient,amb,dry,normal,room,room temperature,none,standard,trocken,ungekuhlt,sec,ambiant,"
    "droog,ongekoeld",
    chilled="chilled,chill,chiller,cold,cool,cooled,fresh,fridge,refrigerated,reefer,gekuhlt,kuhl,frais,"
    "refrigere,frisch,gekoeld,koel",
    frozen="frozen,freezer,freeze,deep frozen,multi temp,dual temp,tiefkuhl,tk,surgele,congele,gefroren,"
    "tiefgekuhlt,diepvries",
)


_BODY = re.compile(
    r"\b((box|panel|luton) van|van|truck|box|luton|rigid|curtain ?(sider?)?|flatbed|dropside)\b"
)


_DEGREES = re.compile(
    r"(?<![\d.,])([+-]?\d{1,2})(?: ?°? ?c?(?: ?(?:to|–|\.\.|-|/) ?)([+-]?\d{1,2}))?(?!\d)(?P<unit> ?°? ?c\b)?"
)


def _yes_or_no(cell: str, yes: str, no: str) -> str | None:
    return yes if cell.casefold() in YES else no if cell.casefold() in NO else None


def _temperature(cell: str) -> str | None:
    """A word, degrees, or both if they agree."""
    text = cell.casefold().replace("−", "-")
    if (degrees := _DEGREES.search(text)) and (degrees["unit"] or degrees[1][0] in "+-" or degrees[2]):
        figures = [int(figure) for figure in (degrees[1], degrees[2]) if figure]
        zones = {FROZEN if each < -5 else CHILLED if each <= 12 else AMBIENT for each in figures}
        rest = f"{text[: degrees.start()]} {text[degrees.end() :]}".strip(" ()-:,")
        zone = AMBIENT if AMBIENT in zones and min(figures) >= 5 else zones.pop() if len(zones) == 1 else None
        return zone if (_temperature(rest) == zone if rest else degrees["unit"]) else None
    if _BODY.fullmatch(word := whole_word(cell)):
        return AMBIENT
    return _TEMPERATURES.get(_BODY.sub("", word).strip()) or (
        None if cell.isdecimal() else _yes_or_no(cell, CHILLED, AMBIENT)
    )


def _priority(cell: str) -> str | None:
    """A number beside its word is only its rank."""
    word = "" if "?" in cell or len(re.findall(r"\d+", cell)) > 1 else plain_word(cell)
    return _PRIORITIES.get(word.removesuffix(" priority")) or (
        None if cell[0].isdecimal() else _yes_or_no(cell, "high", "normal")
    )


def _unit(cell: str) -> str | None:
    """A "Case of 6" is one box, whatever is in it. A "Pack of 6" may be one or six."""
    if (unit := COUNTED_IN.get(plain_word(cell).removesuffix(" of"))) and any(map(str.isdigit, cell)):
        return unit if unit in (BOXES, PALLETS) and not cell[0].isdigit() else None
    return unit


_NOT_FOR_US = re.compile(
    r"\b(cancell?ed|storniert|on hold|credit hold|do not (deliver|ship|send)$)"
    r"|^(local pick ?up|click (and )?collect|will call|(customer|store) (collect\w*|pick ?up)|selbstabhol\w*"
    r"|quote|quotation|credit note|out of stock|back ?order(ed)?|awaiting (stock|approval)|pending approval)$"
)
_NOT_ON_THE_ROAD = re.compile(
    r"\b(off (the )?road|out of service|(in|at) (the )?(workshop|garage)|broken down|werkstatt)\b"
    r"|^(off|sick|vor|down|(mot|service|repair) today)$"
)
_SUPPOSED = re.compile(
    r"\b(not|if|unless|was|previous\w*|last|will be|may be|no longer)\b(?! (deliver|ship|send))"
)


def warns_against(topic: Topic, cell: str) -> bool:
    """Whether a text in some other column, such as a note, says that an order or a truck is not to go."""
    words = plain_word(cell)
    pattern = _NOT_FOR_US if topic is STATUS else _NOT_ON_THE_ROAD
    return bool(pattern.search(words)) and not _SUPPOSED.search(words)


def are_job_letters(cells: Iterable[str]) -> bool:
    """D beside C or P. Under a vague header they may as well be dealers, consumers or parcels."""
    return {"d"} < {cell.casefold() for cell in cells if cell} <= {"d", "c", "p"}


def is_blank(cell: str) -> bool:
    return cell.casefold() in NO_LIMIT


STATUS = Topic("status", {PLAN: "Plan it", SKIP: "Leave it out"}, PLAN, _status)
PAYMENT = Topic("payment", STATUS.meanings, PLAN, _payment)
SLOT = Topic(
    "slot",
    {MORNING: "Until 12:00", AFTERNOON: "From 12:00", ANY_TIME: "Any time"},
    ANY_TIME,
    slots.slot_hours,
)
PRIORITY = Topic("priority", {"high": "High", "normal": "Normal", "low": "Low"}, "normal", _priority)
JOB_TYPE = Topic(
    "job_type",
    {DELIVER: "Deliver", COLLECT: "Collect", SWAP: "Deliver and collect", SERVICE: "A service, with no box"},
    DELIVER,
    lambda cell: _JOBS.get(whole_word(cell)),
)
ROTATION = Topic(
    "rotation",
    {"upright": "Stays upright", "side": "May lie on its side", "any": "Any way up", "fixed": "Not turned"},
    "upright",
    lambda cell: _ROTATIONS.get(cell.casefold()) or _ROTATIONS.get(whole_word(cell) or "?"),
)
AVAILABILITY = Topic(
    "availability",
    {"yes": "Goes out", "no": "Stays home"},
    "yes",
    lambda cell: _AVAILABILITIES.get(whole_word(cell)) or _yes_or_no(cell, "yes", "no"),
)
TEMPERATURE = Topic(
    "temperature", {AMBIENT: "Ambient", CHILLED: "Chilled", FROZEN: "Frozen"}, AMBIENT, _temperature
)
UNIT = Topic(
    "unit",
    {PIECES: "One piece", BOXES: "One box", PALLETS: "One pallet", "2": "A pair", "12": "A dozen"},
    PIECES,
    _unit,
)
HOURS_RULE = Topic(
    "hours_rule",
    {"eu": "Plan by the EU rules", "us": "Plan by the US rules", hours_rules.NO_RULE: "No rule"},
    hours_rules.NO_RULE,
    hours_rules.rule_in,
    "Only the EU and the US rules can be planned. For another law, such as GB domestic, choose no rule, "
    "and give its limits as max_driving_hours, max_hours and breaks.",
)
HAZARD_PAIR = Topic("hazards", {APART: "Keep apart", TOGETHER: "May travel together"}, APART, lambda _: None)
TOPICS = {
    topic.name: topic
    for topic in (
        STATUS,
        PAYMENT,
        SLOT,
        PRIORITY,
        JOB_TYPE,
        ROTATION,
        AVAILABILITY,
        TEMPERATURE,
        UNIT,
        HOURS_RULE,
        HAZARD_PAIR,
    )
}
