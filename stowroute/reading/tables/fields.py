"""The columns that each kind of table can have, and the names that people give them."""

from __future__ import annotations

from dataclasses import dataclass, replace

from stowroute.reading.choices import Kind
from stowroute.reading.notation.measures import Measure


@dataclass(frozen=True)
class Field:
    name: str
    synonyms: str = ""  # separated by commas; two columns that both match are asked about
    fallbacks: str = ""  # taken only if no column has a better name, the earlier one first
    measure: Measure | None = None
    yields: bool = False  # its fallbacks get only the columns that no other field wants
    wary: bool = False  # files have its name on other things too, so its cells must suit it
    spare: bool = False  # it gets only a column that no other field wants


def _each(firsts: str, lasts: str) -> str:
    return ",".join(f"{first} {last}" for first in firsts.split(",") for last in lasts.split(","))


_ID = "id,no,nr,num,number,code,ref,reference,key"
_CUSTOMER = "customer,cust,client,consignee,recipient"
_PLACE = "stop,site,location,store,account,ship to,destination,node"
_FROM, _UNTIL = "start,from,open,opens,begin,earliest", "end,to,until,close,closes,latest"
_WINDOW = "window,time window,tw,delivery window,time,delivery,deliver,slot"

CUSTOMER_ID = Field(
    "customer_id",
    f"{_each(_CUSTOMER, _ID)},kundennummer,kunden nr,kd nr,klantnummer,code client",
    f"{_each(_PLACE, _ID)},{_CUSTOMER},kunde,klant,cliente,{_each('order,delivery,shipment', _ID)},"
    f"{_PLACE},order,id,customer name,client name,name,code,ref,no",
)
# In a list of customers, a bare "ID" is theirs and "Customer" is more likely the name.
_OWN_ID = replace(CUSTOMER_ID, fallbacks=f"id,{CUSTOMER_ID.fallbacks}")
PLACE = (
    Field("latitude", "lat,breitengrad,latitud,gps lat,geo lat"),
    Field("longitude", "lon,lng,long,längengrad,longitud,gps lon,gps lng,gps long,geo lon,geo lng"),
    Field("coordinates", "lat lon,lat lng,lat long,latitude longitude,gps,coords"),
    Field("x", "x coord,x coordinate,coord x,pos x,easting", measure=Measure.DISTANCE),
    Field("y", "y coord,y coordinate,coord y,pos y,northing", measure=Measure.DISTANCE),
    Field(
        "address",
        "full address,ship to address,street address,address 1,address line 1,addr,adresse,adres,dirección",
        "street,strasse,straat",
    ),
    Field("postcode", "postal code,zip,zip code,plz,code postal"),
    Field("city", "town,ort,stadt,ville,plaats,ciudad"),
    Field("state", "province", "county"),
    Field("country", "land,pays"),
)
_SITE = (
    Field(
        "name",
        f"{_each(_CUSTOMER, 'name')},{_each(_PLACE, 'name')},company,company name,nom,naam,nombre",
        f"{_CUSTOMER},kunde,klant,cliente,{_PLACE}",
        yields=True,
    ),
    *PLACE,
    Field("type", _each(_PLACE, "type"), "is depot,depot,kind,role,typ,customer type"),
    Field(
        "window_start",
        f"{_each(_WINDOW, _FROM)},earliest,earliest time,earliest delivery,earliest arrival,ready time",
        f"{_FROM},start time,from time,open time,opening,opening time,ready,not before,von",
        Measure.CLOCK,
    ),
    Field(
        "window_end",
        f"{_each(_WINDOW, _UNTIL)},latest,latest time,latest delivery,latest arrival,due time,deliver by",
        f"{_UNTIL},end time,to time,close time,closing,closing time,due,deadline,not after,bis",
        Measure.CLOCK,
    ),
    Field("window", "time window,delivery window,time slot,delivery slot,zeitfenster", "slot,opening hours"),
    Field(
        "service_minutes",
        f"service time,service duration,{_each('unload,unloading,stop,dwell,handling', 'time,duration')}",
        "service,unloading,unload,duration,dwell",
        Measure.DURATION,
    ),
)
_ORDER = (
    "order,sales order,so,po,purchase order,customer order,delivery,delivery note,shipment,consignment,job"
)
_DATED = "delivery,deliver,ship,shipping,dispatch,due,planned,requested,scheduled,route"
_PAPERS = (
    Field(
        "order_id",
        f"{_each(_ORDER, _ID)},order,sales order,auftrag,auftragsnummer,auftrags nr,bestellnummer,"
        "ordernummer",
        spare=True,
    ),
    Field(
        "date",
        f"{_each(_DATED, 'date,day')},deliver on,lieferdatum,liefertag,liefertermin,date de "
        "livraison,leverdatum",
        "datum,day,fecha",
        wary=True,
        spare=True,
    ),
)
_CONTACT = (
    Field("priority", "order priority,delivery priority,prio,priorität,urgency", wary=True, spare=True),
    Field(
        "needs",
        "equipment needed,equipment required,required equipment,required skills",
        wary=True,
        spare=True,
    ),
    Field(
        "phone",
        f"{_each('phone,telephone,tel,mobile,contact', 'no,number')},telephone,tel,contact phone,"
        "telefon,telefoon",
        "mobile,cell,cell phone,handy",
        spare=True,
    ),
    Field(
        "notes",
        f"note,{_each('driver,order,special', 'notes,note,instructions')},instructions,bemerkung,hinweis",
        "comments,comment,remarks,remark",
        spare=True,
    ),
)
SIDES = ("length", "width", "height")
_SIZES = (
    Field("length", "l,len,lgth,länge,laenge,longueur,lengte,largo", "depth,d,tiefe,long", Measure.SIZE),
    Field("width", "w,wid,wd,breadth,breite,largeur,breedte,ancho", "b,depth,d,tiefe,wide", Measure.SIZE),
    Field("height", "h,ht,hgt,höhe,hoehe,hauteur,hoogte,alto", "high,depth,d", Measure.SIZE),
    Field(
        "dimensions",
        "dims,dimension,l x w x h,l w h,l x b x h,length x width x height,abmessungen,masse",
        "size,sizes,measurements",
        Measure.SIZE,
    ),
    Field("size_unit", _each("dimension,dimensions,dim,dims,length,size", "unit,units,uom")),
    Field("weight_unit", "weight units,weight uom,wt unit"),
)
_WEIGHT = "weight,wt,wgt,mass,gewicht,poids,peso"
_PIECES = "cartons,ctns,boxes,cases,pieces,pcs,units,packages,parcels,pallets,items,colli"


def _handling(name: str, synonyms: str) -> Field:
    return Field(name, synonyms, wary=True, spare=True)


_ITEM = (
    Field(
        "item_id",
        f"sku,{_each('item,product,article,part,sku', _ID)},artikelnummer",
        "item,product,article,artikel,item name,product name,description,item description,"
        "product description,goods,box id,package id,box,bezeichnung,name,id",
        yields=True,
    ),
    *_SIZES,
    Field("weight", f"{_WEIGHT},gross weight,gross wt", "net weight", Measure.WEIGHT),
    Field("line_weight", "total weight,weight total,total wt,gesamtgewicht", "total", Measure.WEIGHT),
    Field(
        "quantity",
        "qty,qnty,quant,order qty,qty ordered,order quantity,menge,anzahl,stück,stückzahl,"
        "quantité,aantal,cantidad",
        "pieces,pcs,count,boxes,cartons,packages,pallets,colli,number of boxes,no of boxes,"
        "number of items,number of pieces,box count,total qty,total quantity,units,"
        f"{_each('qty,quantity,no of,number of,num,total', _PIECES)},"
        f"{_each('carton,ctn,case,piece', 'qty,count')},"
        "ctns,cases,parcels,pkgs,colis,stuks,stk,packstücke,qté,qte,qtà,antal",
    ),
    Field("fragile", "is fragile,fragility,breakable,zerbrechlich,breekbaar"),
    Field("stackable", "is stackable,can stack,stack,stacking,stapelbar,gerbable,stapelbaar"),
    Field("not_stackable", "non stackable,unstackable,do not stack,no stack,no stacking"),
    Field("rotation", "orientation,rotate,rotatable,can rotate,rotation allowed"),
    Field(
        "max_load",
        "maximum load,max load on top,max weight on top,load bearing,load bearing capacity,bearing capacity,"
        f"{_each('max stack,max stacking,max top,stacking,top', 'load')},"
        f"{_each('max stack,max stacking', 'weight')},"
        "auflast,max auflast,stapellast,charge de gerbage",
        measure=Measure.WEIGHT,
        wary=True,
    ),
    Field("floor_only", "on floor only,must be on floor,bottom only,ground only,nur boden,au sol", wary=True),
    Field(
        "description",
        "desc,item name,product name,article name,bezeichnung,omschrijving",
        "goods,name",
        spare=True,
    ),
    _handling("stackability", "stackable flag,can be stacked,may stack,stacking allowed,allow stacking"),
    _handling("not_fragile", "non fragile,unbreakable,sturdy,robust"),
    _handling(
        "keep_upright",
        "this way up,this side up,this end up,upright,upright only,must be upright,stay upright,"
        "do not tip,do not tilt,no tip,no tipping,no tilt,nicht kippen",
    ),
    _handling("can_tip", "may tip,tippable,tiltable,can tilt,tilt allowed,can lie down,can lay flat,kippbar"),
    _handling("no_rotation", "do not rotate,no rotate,not rotatable,fixed orientation,do not turn"),
    _handling("nothing_on_top", "top load only,top only,no top load,not stackable flag,nicht stapelbar"),
    _handling("handling", "special handling,handling instructions,handling code,handling notes"),
)
# In a list of products, a bare "Code" or "No" is the article's.
_ARTICLE = replace(_ITEM[0], fallbacks=f"item,article,artikel,code,id,ref,no,number,{_ITEM[0].fallbacks}")
_TRUCK = "vehicle,truck,lorry"
_LIMIT = "limit,max,max load,max weight,rating,capacity,gawr"
_EMPTY = "empty,empty weight,tare,unladen,kerb weight,curb weight"


def _axle_weights(axle: str, names: str) -> tuple[Field, Field]:
    """Data sheets put the word for the figure before the axle or after it."""
    spelled = f"{names},{_each(names, 'load,weight')}"
    limits = f"{_each(names, _LIMIT)},{_each('max,maximum,gawr', spelled)}"
    empties = f"{_each(names, _EMPTY)},{_each(_EMPTY, names)}"
    return (
        Field(f"{axle}_limit", limits, measure=Measure.WEIGHT, wary=True),
        Field(f"{axle}_empty", empties, measure=Measure.WEIGHT, wary=True),
    )


def _axle_distance(name: str, synonyms: str) -> Field:
    return Field(name, synonyms, measure=Measure.SIZE, wary=True)


_AXLES = (
    _axle_distance("wheelbase", "tractor wheelbase,radstand,empattement,wielbasis"),
    _axle_distance(
        "front_axle_to_body", "front axle to cargo space,front axle to load space,front axle to bulkhead"
    ),
    *_axle_weights("front_axle", "front axle,steer axle,front"),
    *_axle_weights("rear_axle", "rear axle,rear axles,drive axle,drive axles,rear"),
    _axle_distance("fifth_wheel_lead", "5th wheel lead,fifth wheel offset,sattelvormass"),
    _axle_distance(
        "kingpin_setback", "kingpin setting,kingpin position,kingpin offset,front wall to kingpin"
    ),
    _axle_distance("trailer_wheelbase", _each("kingpin to", "axle,axles,trailer axle,trailer axles,bogie")),
    *_axle_weights("trailer_axle", "trailer axle,trailer axles,trailer axle group,trailer bogie,bogie"),
)
AXLE_FIELDS = {field.name: field for field in _AXLES}
_FLEET = (
    Field(
        "vehicle",
        f"{_each(_TRUCK, 'name,type')},truck,lorry,fahrzeug,véhicule",
        f"name,type,model,{_each(_TRUCK, _ID)},id,description",
    ),
    Field(
        "count",
        "quantity,qty,available,number available,number of trucks,number of vehicles,anzahl",
        "number,trucks,vehicles,units",
    ),
    *_SIZES,
    Field(
        "payload",
        "max payload,max load,weight capacity,load capacity,weight limit,nutzlast,charge utile",
        "max weight,maximum weight,capacity,weight",
        Measure.WEIGHT,
    ),
    Field("fixed_cost", "fixed costs,cost fixed,cost per day,daily cost,day rate,cost per trip", "fixed"),
    Field("cost_per_km", "cost,rate,price,per,variable cost,distance cost", measure=Measure.PER_DISTANCE),
    Field("cost_per_hour", "hourly cost,hourly rate,cost per h,cost per hr,cost h,cost hour,rate per hour"),
    Field("shift_start", f"{_each('shift,available', _FROM)}", f"{_FROM},start time", Measure.CLOCK),
    Field("shift_end", f"{_each('shift,available', _UNTIL)}", f"{_UNTIL},end time", Measure.CLOCK),
    Field("shift", "working hours,shift hours"),
    *_AXLES,
    *(
        Field(name, synonyms, measure=measure, wary=True, spare=True)
        for name, synonyms, measure in (
            ("has", "equipment,equipped with,skills,ausstattung", None),
            ("depot", "home depot,start depot,depot id,base", None),
            ("returns", "return to depot,returns to depot,round trip,comes back", None),
            ("max_trips", "trips,maximum trips,trips per day,max trips per day,touren", None),
            ("reload_minutes", "reload,reload time,reloading,reloading time,turnaround", Measure.DURATION),
            ("max_hours", "max working,maximum working,max shift,max duty,longest day", Measure.DURATION),
            ("break_minutes", "break,break duration,break length,pause", Measure.DURATION),
            ("break_start", _each("break", _FROM), Measure.CLOCK),
            ("break_end", _each("break", _UNTIL), Measure.CLOCK),
        )
    ),
)
_LEGS = (
    Field("from", "from id,origin,origin id,source,from customer,von"),
    Field("to", "to id,destination,destination id,target,to customer,nach"),
    Field("distance", "dist,road distance,driving distance,entfernung", measure=Measure.DISTANCE),
    Field("time", "duration,travel time,driving time,drive time,fahrzeit", measure=Measure.DURATION),
)

FIELDS: dict[Kind, dict[str, Field]] = {
    kind: {field.name: field for field in fields}
    for kind, fields in {
        Kind.CUSTOMERS: (_OWN_ID, *_SITE, *_PAPERS, *_CONTACT),
        Kind.DEPOT: (_OWN_ID, *_SITE),
        Kind.ITEMS: (CUSTOMER_ID, *_ITEM, *_PAPERS, *_CONTACT),
        Kind.ORDERS: (CUSTOMER_ID, *_SITE, *_ITEM, *_PAPERS, *_CONTACT),
        Kind.PRODUCTS: (
            _ARTICLE,
            *(field for field in _ITEM[1:] if field.name not in ("quantity", "line_weight")),
        ),
        Kind.FLEET: _FLEET,
        Kind.LEGS: _LEGS,
        Kind.DISTANCES: (),
        Kind.TIMES: (),
        Kind.IGNORE: (),
    }.items()
}
