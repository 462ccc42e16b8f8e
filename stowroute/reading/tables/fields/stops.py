"""The columns about a customer, its place and its hours, and about an order."""

from __future__ import annotations

from dataclasses import replace

from stowroute.reading.notation import vocabulary
from stowroute.reading.notation.measures import Measure
from stowroute.reading.tables.fields.field import FROM, ID, UNTIL, Field, Holds, Shown, each, flag, mark

_CUSTOMER = "customer,cust,client,consignee,recipient"
_PLACE = "stop,site,location,store,account,ship to,destination,node"
_WINDOW = "window,time window,tw,delivery window,time,delivery,deliver,slot"
_ARRIVE = "complete,deliver,delivery,arrive"
_ORDER = (
    "order,sales order,so,po,purchase order,customer order,delivery,delivery note,shipment,consignment,job"
)
_DATED = "delivery,deliver,ship,shipping,dispatch,due,planned,requested,scheduled,route"
_CARRIER = "carrier,courier,haulier,subcontractor,outsourcing,third party,3pl"
_TEMPLATE = Shown.TEMPLATE

CUSTOMER_ID = Field(
    "customer_id",
    f"{each(_CUSTOMER, ID)},kundennummer,kunden nr,kd nr,klantnummer,code client",
    f"{each(_PLACE, ID)},{_CUSTOMER},kunde,klant,cliente,{each('order,delivery,shipment', ID)},"
    f"{_PLACE},order,id,customer name,client name,name,code,ref,no,string id",
    help="Rows with the same id are one customer.",
    shown=_TEMPLATE,
)
# In a list of customers, a bare "ID" is theirs and "Customer" is more likely the name.
OWN_ID = replace(CUSTOMER_ID, fallbacks=f"id,{CUSTOMER_ID.fallbacks}")
PLACE = (
    Field(
        "address",
        "full address,ship to address,street address,address 1,address line 1,address 1 2,addr,adresse,adres,"
        "dirección",
        "street,strasse,straat,calle,street 1,address line",
        shown=_TEMPLATE,
    ),
    Field(
        "house_number",
        "house no,house nr,street number,street no,hausnummer,hausnr,haus nr,huisnummer",
        help="Where it is not part of the street.",
        spare=True,
    ),
    Field("latitude", "lat,breitengrad,latitud,gps lat,geo lat", "geo latitude", shown=_TEMPLATE),
    Field(
        "longitude",
        "lon,lng,long,längengrad,longitud,gps lon,gps lng,gps long,geo lon,geo lng",
        "geo longitude",
        shown=_TEMPLATE,
    ),
    Field(
        "coordinates",
        "lat lon,lat lng,lat long,latitude longitude,gps,coords",
        label="Latitude and longitude",
    ),
    Field("x", "x coord,x coordinate,coord x,pos x,easting", measure=Measure.DISTANCE),
    Field("y", "y coord,y coordinate,coord y,pos y,northing", measure=Measure.DISTANCE),
    Field("postcode", "postal code,zip,zip code,plz,code postal,código postal", "outcode,pcds,pcd,cp"),
    Field("city", "town,ort,stadt,ville,plaats,ciudad,localidad"),
    Field("state", "province", "county"),
    Field("country", "land,pays", "country region"),
)
LINE_MINUTES = f"minutes,mins,{each('install,installation,assembly', 'time,duration,mins,minutes')}"
SERVICE_MINUTES = Field(
    "service_minutes",
    f"service time,service duration,{each('unload,unloading,stop,dwell,handling', 'time,duration')},"
    "visit duration",
    "service,unloading,unload,duration,dwell,time at stop,time on site,standzeit," + LINE_MINUTES,
    Measure.DURATION,
    label="Service time",
    help="At the stop. A line for a service adds its own.",
    shown=_TEMPLATE,
)


def _numbered(names: str, *numbers: str) -> str:
    """With the number at any place, as in "TW 2 from" and "TW from 2"."""
    return ",".join(
        " ".join((*words[:at], number, *words[at:]))
        for words in map(str.split, names.split(","))
        for number in numbers
        for at in (range(1, len(words) + 1) if number.isdecimal() else [0])
    )


_SPANS = "window,time window,tw,delivery window,slot,time slot,zeitfenster"
# What a numbered column may be called, surely and perhaps: of a whole window, of its start and of its end.
_NUMBERED = {
    "": (
        "window,time window,tw,delivery window,time slot,delivery slot,zeitfenster",
        "slot,opening hours,hours",
    ),
    "_start": (
        f"{each(_SPANS, f'{FROM},von')},earliest time",
        f"{FROM},opening,open time,opening time,open from,"
        "start time,from time,time from,delivery from,ready time,von",
    ),
    "_end": (
        f"{each(_SPANS, f'{UNTIL},bis')},latest time",
        f"{UNTIL},closing,close time,closing time,open until,"
        "end time,to time,time to,delivery to,due time,bis",
    ),
}
_FIRST = {part: _numbered(sure, "1", "first", "1st") for part, (sure, _) in _NUMBERED.items()}
_PERHAPS_FIRST = {part: _numbered(vague, "1") for part, (_, vague) in _NUMBERED.items()}
_LATER = tuple(
    Field(
        f"window_{numbers[0]}{part}",
        _numbered(sure, *numbers),
        _numbered(vague, numbers[0]),
        Measure.CLOCK if part else None,
        help="Unloading may as well take place in this window.",
        spare=True,
    )
    for numbers in (("2", "second", "2nd", "alternative"), ("3", "third", "3rd"))
    for part, (sure, vague) in _NUMBERED.items()
)
FIRST_WINDOW = ("window", "window_start", "window_end")
LATER_WINDOWS = tuple(field.name for field in _LATER)
WINDOWS = (*FIRST_WINDOW, *LATER_WINDOWS)
SITE = (
    Field(
        "name",
        f"{each(_CUSTOMER, 'name')},{each(_PLACE, 'name')},company,company name,nom,naam,nombre",
        f"{_CUSTOMER},kunde,klant,cliente,{_PLACE},full name,deliver to",
        shown=_TEMPLATE,
        yields=True,
    ),
    Field("first_name", "given name,forename,vorname", spare=True),
    Field("last_name", "surname,family name,nachname", spare=True),
    *PLACE,
    Field(
        "type",
        each(_PLACE, "type"),
        "is depot,depot,kind,role,typ,customer type",
        label="Type (depot)",
        shown=_TEMPLATE,
    ),
    Field(
        "window_start",
        f"{each(_WINDOW, FROM)},earliest,earliest time,earliest delivery,earliest arrival,ready time,"
        + _FIRST["_start"],
        f"{FROM},start time,from time,open time,opening,opening time,ready,not before,von,"
        f"{each(_ARRIVE, 'after')},{_PERHAPS_FIRST['_start']}",
        Measure.CLOCK,
        help="Such as 8:30. Empty: any time.",
        shown=_TEMPLATE,
    ),
    Field(
        "window_end",
        f"{each(_WINDOW, UNTIL)},latest,latest time,latest delivery,latest arrival,due time,deliver by,"
        + _FIRST["_end"],
        f"{UNTIL},end time,to time,close time,closing,closing time,due,deadline,not after,bis,"
        f"{each(_ARRIVE, 'before,by')},{_PERHAPS_FIRST['_end']}",
        Measure.CLOCK,
        help="Unloading must have begun by then, or ended if your rules say so.",
        shown=_TEMPLATE,
    ),
    SERVICE_MINUTES,
    Field(
        "window",
        f"time window,time windows,delivery window,time slot,delivery slot,zeitfenster,{_FIRST['']}",
        f"slot,opening hours,am pm,time band,part of day,{_PERHAPS_FIRST['']}",
        topic=vocabulary.SLOT,
        label="Window or slot",
        help="Such as 8:00-12:00, or AM.",
        shown=_TEMPLATE,
    ),
    *_LATER,
)
NEEDS = Field(
    "needs",
    "equipment needed,equipment required,required equipment,required skills",
    "vehicle features,vehicle requirements,skills,requirements,requires",
    holds=Holds.LIST,
    help="Of its truck, such as: tail lift; two crew",
    shown=_TEMPLATE,
    wary=True,
    spare=True,
)
TEMPERATURE = Field(
    "temperature",
    f"temp,{each('temp,temperature', 'zone,class,regime,type,control,controlled,range')},temperatur,"
    f"{each('storage,transport,shipping,delivery', 'temp,temperature')},lagertemperatur,transporttemperatur,"
    "temperaturzone,temperaturbereich,température de stockage,bewaartemperatuur",
    "storage,storage type,storage condition,storage conditions,regime",
    topic=vocabulary.TEMPERATURE,
    default=vocabulary.AMBIENT,
    help="Chilled or frozen goods need a truck that keeps them so.",
    wary=True,
    spare=True,
)
_PINS_AND_CARRIERS = (
    Field(
        "truck",
        f"only truck,pinned to,{each('assigned,required,fixed,allocated', 'truck,vehicle,van')}",
        f"vehicle,van,lorry,fahrzeug,{each('truck,vehicle', 'type,name,id,no,reg,plate')}",
        default="",
        label="Only truck",
        help="Only this truck, by name or plate, or this type may serve the order.",
        shown=_TEMPLATE,
    ),
    Field(
        "carrier_cost",
        f"{each(_CARRIER, 'cost,price,charge,quote')},carrier rate,3pl rate,speditionskosten",
        holds=Holds.NUMBER,
        least=0.01,
        help="What an outside carrier would charge for the order. Empty: you deliver it.",
        shown=_TEMPLATE,
    ),
    Field(
        "route",
        "own route,planned route,delivery route,run,tour,round,"
        f"{each('route,run,tour,round,trip', f'{ID},name')}",
        "trip",
        default="",
        label="Own route",
        help="Your own plan, to be priced beside ours.",
    ),
    Field(
        "sequence",
        f"own sequence,seq,reihenfolge,{each('stop,drop,route,visit', 'sequence,seq,order')},"
        f"{each('sequence,seq,drop', 'no,number')}",
        "drop,stop no,stop number",
        holds=Holds.NUMBER,
        label="Own sequence",
        help="The stop's place on your own route.",
    ),
)
ORDER = (
    Field(
        "order_id",
        f"{each(_ORDER, ID)},order,sales order,auftrag,auftragsnummer,auftrags nr,bestellnummer,ordernummer",
        f"consignment,shipment,job,{each('seller order,task', ID)}",
        label="Order number",
        shown=_TEMPLATE,
        spare=True,
    ),
    Field(
        "date",
        f"{each(_DATED, 'date,day')},deliver on,lieferdatum,liefertag,liefertermin,date de livraison,"
        "leverdatum",
        "datum,day,fecha",
        holds=Holds.DATE,
        label="Delivery date",
        shown=_TEMPLATE,
        wary=True,
        spare=True,
    ),
    Field(
        "phone",
        f"{each('phone,telephone,tel,mobile,contact', 'no,number')},telephone,tel,contact phone,telefon,"
        "telefoon",
        "mobile,cell,cell phone,handy",
        shown=_TEMPLATE,
        spare=True,
    ),
    Field(
        "notes",
        f"note,{each('driver,order,special', 'notes,note,instructions')},instructions,bemerkung,hinweis",
        "comments,comment,remarks,remark,task details",
        label="Note for the driver",
        shown=_TEMPLATE,
        spare=True,
    ),
    Field(
        "priority",
        "order priority,delivery priority,prio,priorität,priorité,prioridad,urgency",
        "importance,urgent,rush,pri,priority level,priority code",
        topic=vocabulary.PRIORITY,
        help="Decides what stays behind when not all can go.",
        shown=_TEMPLATE,
        wary=True,
        spare=True,
    ),
    NEEDS,
    TEMPERATURE,
    Field(
        "address_2",
        "address line 2,addr 2,street 2,adresszusatz,apartment,flat,apt suite",
        default="",
        help="Flat, floor or entrance. It is shown at the door, and not looked up.",
        shown=_TEMPLATE,
        plain=True,
        spare=True,
    ),
    Field(
        "status",
        f"{each('order,so,sales order,job,task,stop,consignment,document', 'status,state')},auftragsstatus,"
        "statut",
        topic=vocabulary.STATUS,
        help="What is cancelled, on hold or already delivered is not planned.",
        shown=_TEMPLATE,
        wary=True,
        spare=True,
    ),
    *(
        Field(name, synonyms, topic=topic, wary=True, spare=True)
        for name, synonyms, topic in (
            (
                "delivery_status",
                each("fulfillment,fulfilment,shipping,shipment", "status"),
                vocabulary.STATUS,
            ),
            ("payment_status", "financial status,credit status,payment", vocabulary.PAYMENT),
        )
    ),
    mark(
        "cancelled",
        "canceled,is cancelled,is canceled,void,voided,deleted,storniert,cancel reason,"
        "rejection reason,reason for rejection,absagegrund,"
        + each("cancelled,canceled,cancellation", "at,on,by,date,reason"),
    ),
    mark(
        "on_hold", "hold,held,hold reason,hold code,blocked,credit hold,delivery block,gesperrt,liefersperre"
    ),
    mark("delivered", "already delivered,completed,fulfilled,delivered on,delivered at"),
    flag("released", "is released,ok to ship,ok to deliver,freigegeben"),
    Field(
        "direction",
        f"{each('job,task,movement', 'type')},type of stop,collect deliver,del col,"
        f"{each('delivery,delivery or', 'collection,pickup')},"
        f"{each('collection,pickup,pickup or', 'delivery')}",
        f"{each('order,delivery,service,consignment,shipment,transaction', 'type')},activity,action,task,d c,"
        "p d",
        topic=vocabulary.JOB_TYPE,
        label="Job type",
        help="Deliver, collect or swap.",
        wary=True,
        spare=True,
    ),
    flag("collect", "pickup,pick up,pickup task,is collection,is return", "Is a collection"),
    *(replace(field, plain=True, wary=True, spare=True) for field in _PINS_AND_CARRIERS),
)
