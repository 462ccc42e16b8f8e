"""The columns about boxes."""

from __future__ import annotations

from dataclasses import replace

from stowroute.reading.notation import vocabulary
from stowroute.reading.notation.measures import Measure
from stowroute.reading.tables.fields.field import ID, Field, Holds, Shown, each, flag

_TEMPLATE = Shown.TEMPLATE
_PIECES = "cartons,ctns,boxes,cases,pieces,pcs,units,packages,parcels,pallets,items,colli"

VOLUME_NAMES = "volume,vol,cube,cubage,volumen,kubatur,cubicaje"
LOADING_METRE_NAMES = (
    f"ldm,lademeter,laadmeter,laadmeters,{each('loading,load,linear,floor', 'metre,metres,meter,meters')}"
)
_OF_THE_LINE = "total,line,line total,ext,extended"

SIDES = ("length", "width", "height")
SIZES = (
    *(
        Field(name, synonyms, f"{fallbacks},pallet {name}", Measure.SIZE, shown=_TEMPLATE)
        for name, synonyms, fallbacks in (
            ("length", "l,len,lgth,länge,laenge,longueur,lengte,largo", "depth,d,tiefe,long"),
            ("width", "w,wid,wd,breadth,breite,largeur,breedte,ancho", "b,depth,d,tiefe,wide"),
            ("height", "h,ht,hgt,höhe,hoehe,hauteur,hoogte,alto", "high,depth,d"),
        )
    ),
    Field(
        "dimensions",
        "dims,dimension,l x w x h,l w h,l x b x h,length x width x height,abmessungen,masse",
        "size,sizes,measurements,pallet size,pallet dimensions",
        Measure.SIZE,
        label="Length × width × height",
    ),
    Field("size_unit", each("dimension,dimensions,dim,dims,length,size", "unit,units,uom")),
    Field("weight_unit", "weight units,weight uom,wt unit"),
)
ITEM_ID = Field(
    "item_id",
    f"sku,{each('item,product,article,part,sku', ID)},artikelnummer,product internal reference",
    "item,product,article,artikel,item name,product name,description,item description,"
    "product description,goods,box id,package id,box,bezeichnung,name,id,products",
    shown=_TEMPLATE,
    yields=True,
)
# In a list of products, a bare "Code" or "No" is the article's.
ARTICLE = replace(
    ITEM_ID, fallbacks=f"item,article,artikel,internal reference,code,id,ref,no,number,{ITEM_ID.fallbacks}"
)
PARENT = Field(
    "parent",
    each("parent", "sku,id,article,item,product"),
    "variant of,übergeordnetes produkt",
    help="The article whose figures hold where this one's cells are empty.",
    spare=True,
)
BOX = (
    *SIZES,
    Field(
        "weight",
        "weight,wt,wgt,mass,gewicht,poids,peso,gross weight,gross wt",
        f"case weight,weight per case,{each('gw,g w,weight', 'ctn,per ctn,carton,per carton')},"
        "gw,g w,net weight,gross,brutto,weight per pallet,pallet weight,nw,n w",
        Measure.WEIGHT,
        label="Weight of one box",
        shown=_TEMPLATE,
    ),
    Field(
        "line_weight",
        "total weight,weight total,total wt,gesamtgewicht,poids total,peso total,total gw,"
        f"total pallet weight,{each('consignment,shipment,load', 'weight')}",
        f"total,line wt,{each('ext,extended', 'weight,wt')},demand,load,size,amount,"
        f"tonnes,tonnen,{each('tonnes,kg,kilos,lbs', 'ordered')}",
        Measure.WEIGHT,
        label="Weight of the whole line",
    ),
    Field(
        "quantity",
        "qty,qnty,quant,order qty,qty ordered,order quantity,menge,anzahl,stück,stückzahl,"
        "quantité,aantal,cantidad",
        "pieces,pcs,count,boxes,cartons,packages,pallets,colli,number of boxes,no of boxes,"
        "number of items,number of pieces,box count,total qty,total quantity,units,"
        f"{each('qty,quantity,no of,number of,num,total', _PIECES)},"
        f"{each('carton,ctn,case,piece', 'qty,count')},"
        "ctns,cases,parcels,pkgs,colis,bultos,stuks,stk,packstücke,qté,qte,qtà,antal,copies,"
        f"ordered qty,ordered quantity,quantity ordered,{each('demand', _PIECES.replace(',pallets', ''))},"
        "crates,cages,roll cages,totes",
        holds=Holds.WHOLE,
        default=1,
        shown=_TEMPLATE,
    ),
    Field(
        "fragile", "is fragile,fragility,breakable,zerbrechlich,breekbaar", holds=Holds.FLAG, shown=_TEMPLATE
    ),
    Field(
        "stackable",
        "is stackable,can stack,stack,stacking,stapelbar,gerbable,stapelbaar",
        holds=Holds.FLAG,
        shown=_TEMPLATE,
    ),
    Field("not_stackable", "non stackable,unstackable,do not stack,no stack,no stacking", holds=Holds.FLAG),
    Field(
        "rotation",
        "orientation,rotate,rotatable,can rotate,rotation allowed",
        "rotations,orientations",
        topic=vocabulary.ROTATION,
        shown=_TEMPLATE,
    ),
    Field(
        "max_load",
        "maximum load,max load on top,max weight on top,load bearing,load bearing capacity,bearing capacity,"
        f"{each('max stack,max stacking,max top,stacking,top', 'load')},"
        f"{each('max stack,max stacking', 'weight')},"
        "auflast,max auflast,stapellast,charge de gerbage",
        measure=Measure.WEIGHT,
        label="Max load on top",
        help="What one box may carry. Empty: the usual.",
        shown=_TEMPLATE,
        wary=True,
    ),
    Field(
        "floor_only",
        "on floor only,must be on floor,bottom only,ground only,nur boden,au sol",
        holds=Holds.FLAG,
        shown=_TEMPLATE,
        wary=True,
    ),
    Field(
        "description",
        "desc,item name,product name,article name,bezeichnung,omschrijving",
        f"{each('item,product,article,goods', 'description')},goods,name",
        shown=_TEMPLATE,
        spare=True,
    ),
    Field(
        "max_layers",
        f"{each('max,maximum', 'layers,layer,tiers,stack,stacking,stack count,high')},"
        f"{each('layer,layers,stack,stacking,tier', 'limit,max')},stacking factor,stapelfaktor,max lagen",
        "layers,tiers,lagen",
        holds=Holds.WHOLE,
        least=1,
        help="At most so many boxes high, counting from this one up. Empty: no limit.",
        shown=_TEMPLATE,
        plain=True,
        wary=True,
        spare=True,
    ),
    Field(
        "units_per_box",
        f"{each('units,pieces,pcs,qty,quantity,items,each', 'per box,per carton,per ctn,per case,per pack')},"
        f"{each('units,pieces,pcs', 'box,carton,ctn,case')},case pack,pack size,case size,pack qty,"
        "qty box,qty carton,qty ctn,qty case,stück pro karton,vpe",
        holds=Holds.WHOLE,
        help="The quantity then counts pieces. Boxes are rounded up.",
        wary=True,
        spare=True,
    ),
    Field(
        "volume",
        f"{VOLUME_NAMES},cbm,m3,{each('gross,case,ctn,packed', 'volume,cube,cbm')},"
        f"{each('volume,cube,cbm', 'ctn,per ctn,case,per case')}",
        "cubic,meas,measurement",
        Measure.VOLUME,
        label="Volume of one piece",
        help="In place of sizes.",
        shown=_TEMPLATE,
        wary=True,
        spare=True,
    ),
    Field("volume_unit", "volume units,volume uom,vol unit,cube unit", spare=True),
    flag("stackability", "stackable flag,can be stacked,may stack,stacking allowed,allow stacking"),
    flag("not_fragile", "non fragile,unbreakable,sturdy,robust"),
    flag(
        "keep_upright",
        "this way up,this side up,this end up,upright,upright only,must be upright,stay upright,"
        "do not tip,do not tilt,no tip,no tipping,no tilt,nicht kippen",
    ),
    flag("can_tip", "may tip,tippable,tiltable,can tilt,tilt allowed,can lie down,can lay flat,kippbar"),
    flag("no_rotation", "do not rotate,no rotate,not rotatable,fixed orientation,do not turn"),
    flag("nothing_on_top", "top load only,top only,no top load,not stackable flag,nicht stapelbar"),
    Field(
        "handling",
        "special handling,handling instructions,handling code,handling notes",
        wary=True,
        spare=True,
    ),
)
LINE_TYPE = Field(
    "line_type",
    "row type,positionsart",
    "item type,product type,item category",
    topic=vocabulary.JOB_TYPE,
    help="Goods, a service or a collection.",
    wary=True,
    spare=True,
)
LINE = (
    Field(
        "pieces_inside",
        holds=Holds.NUMBER,
        label="Pieces in its boxes",
        help="Beside a quantity that counts the boxes.",
        wary=True,
        spare=True,
    ),
    Field(
        "quantity_done",
        holds=Holds.WHOLE,
        label="Already delivered or cancelled",
        help="So many are taken off the quantity.",
        wary=True,
        spare=True,
    ),
    Field(
        "quantity_unit",
        "qty unit,qty uom,sales unit,"
        f"{each('order,line,order line,order lines', 'unit,uom,unit of measure')}",
        "uom,unit,unit of measure",
        topic=vocabulary.UNIT,
        help="Such as each, dozen, case or pallet.",
        wary=True,
        spare=True,
    ),
    Field(
        "order_weight",
        each("order,total order,order total", "weight"),
        measure=Measure.WEIGHT,
        label="Weight of the whole order",
        help="Shared among its boxes by their volume.",
        wary=True,
        spare=True,
    ),
    Field(
        "line_volume",
        f"{each(f'{_OF_THE_LINE},consignment,shipment,load', 'volume,vol,cube,cbm')},"
        f"{each('volume,cube,cbm', 'total')},total m3,gesamtvolumen",
        f"total,demand,load,size,amount,{each('litres,liters,m3,cbm', 'ordered')}",
        Measure.VOLUME,
        label="Volume of the whole line",
        help="In place of sizes.",
        wary=True,
        spare=True,
    ),
    Field(
        "order_volume",
        each("order,total order,order total", "volume,cube,cbm"),
        measure=Measure.VOLUME,
        label="Volume of the whole order",
        help="Shared among its lines that have no sizes.",
        wary=True,
        spare=True,
    ),
    Field(
        "loading_metres",
        f"{LOADING_METRE_NAMES},total ldm,linear",
        measure=Measure.FLOOR,
        help="Of the whole line, in place of sizes.",
        wary=True,
        spare=True,
    ),
    Field(
        "order_pallets",
        holds=Holds.NUMBER,
        label="Pallets of the whole order",
        help="They are counted, and shared among its lines.",
        wary=True,
        spare=True,
    ),
    Field(
        "order_loading_metres",
        "order ldm",
        measure=Measure.FLOOR,
        label="Loading metres of the whole order",
        wary=True,
        spare=True,
    ),
    Field(
        "pallets",
        f"plts,plt,paletten,palettes,skids,epal,stellplätze,{each('euro,uk,full,standard', 'pallets')},"
        f"{each('pallet,plt', 'count,qty,quantity,spaces,places,positions')},demand pallets,"
        f"{each('no of,number of,no,num,total,qty', 'pallets,plts')}",
        holds=Holds.NUMBER,
        help="So many pallets, in place of sizes. The row's weight is for them all.",
        wary=True,
        spare=True,
    ),
    Field(
        "line_status",
        each("line,item,line item", "status,fulfillment status,fulfilment status"),
        topic=vocabulary.STATUS,
        wary=True,
        spare=True,
    ),
    LINE_TYPE,
    flag("requires_shipping", "needs shipping,shippable,physical,physical product"),
)
LOAD_UNIT = Field(
    "load_unit",
    f"{each('load,loading', 'unit,unit type')},{each('default,usual,preferred', 'load unit')},"
    f"{each('pick,pack,palletise,palletize', 'on,onto')},picked onto,packed onto,handling unit type,"
    "ladeeinheit,ladungsträger,ladehilfsmittel,lademittel,lhm,unité de charge,support de charge,"
    "unité de chargement,ladingdrager,lastdrager,laadeenheid",
    "pallet type,type of pallet,handling unit,hu type,transport unit,palettentyp,palettenart,"
    "type de palette,type palette,unité de manutention,support,pallet soort,"
    "picked on,packed on,load carrier,loading carrier",
    default="",
    help="The pallet or cage that it is picked onto, or loose.",
    shown=_TEMPLATE,
    wary=True,
    spare=True,
)
GROUP = Field(
    "group",
    f"{each('load,loading,segregation,compatibility', 'group')},ladegruppe,gruppe,groupe,groep",
    f"{each('product,item,article,goods,material,commodity', 'group')},warengruppe,artikelgruppe,"
    f"produktgruppe,artikelgroep,productgroep,famille,{each('product,item', 'category,family')},category",
    default="",
    help="A name for such goods, by which others are kept apart from them.",
    shown=_TEMPLATE,
    wary=True,
    spare=True,
)
APART_FROM = Field(
    "apart_from",
    f"{each('do not,dont,never,not to,must not', 'load with,ship with,pack with,mix with,travel with')},"
    f"{each('keep apart,kept apart,keep away,keep separate,separate,segregate', 'from')},not with,"
    "keep apart,incompatible with,nicht zusammen mit,nicht verladen mit,zusammenladeverbot,getrennt von,"
    "ne pas charger avec,incompatible avec,niet laden met,niet samen met,gescheiden van",
    holds=Holds.LIST,
    default=(),
    help="Groups or articles with which it never shares a truck, such as: food; oxidiser",
    shown=_TEMPLATE,
    wary=True,
    spare=True,
)
HAZARD_CLASS = Field(
    "hazard_class",
    f"{each('adr,imdg,imo,dg,un,haz,hazmat,hazardous,danger,dangerous goods', 'class')},hazard division,"
    f"{each('adr,imdg,imo', 'klasse')},gefahrgutklasse,gefahrklasse,gefahrenklasse,gevarenklasse,"
    f"{each('classe', 'adr,imdg,de danger')}",
    "adr,imdg,imo,dg,hazard,hazards,hazmat,dangerous goods,gefahrgut",
    default="",
    help="You are asked which classes must be kept apart.",
    wary=True,
    spare=True,
)
DIAMETER = Field(
    "diameter",
    "dia,diam,ø,od,outer diameter,outside diameter,durchmesser,außendurchmesser,diamètre,diámetro,doorsnede",
    measure=Measure.SIZE,
    default=0,
    help="Of round goods. With a height they stand, and with a length they lie.",
    shown=_TEMPLATE,
    wary=True,
    spare=True,
)
