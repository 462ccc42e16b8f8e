"""Small inputs of the kinds that once showed a fault: for each, its tables by name."""

_VAN = "vehicle,count,length,width,height,payload\nVan,1,330,170,185,900"

CASES = {
    "second-trip": {
        "customers": "customer_id,x,y,type\nYard,0,0,depot\nN1,0,6,\nN2,0,8,\nS1,0,-6,\nS2,0,-9,",
        "items": "customer_id,length,width,height,weight\n"
        + "\n".join(f"{stop},50,50,50,150" for stop in ("N1", "N2", "S1", "S2")),
        "fleet": "vehicle,count,length,width,height,payload,max_trips,reload_minutes\n"
        "Van,1,330,170,185,300,2,15",
    },
    "one-way": {
        "customers": "customer_id,x,y,type\nYard,0,0,depot\nP,3,1,\nQ,1,2,",
        "items": "customer_id,length,width,height,weight\nP,50,50,50,20\nQ,50,50,50,20",
        "matrix": "km,Yard,P,Q\nYard,0,7,no road\nP,7,0,2\nQ,3,2,0",
        "fleet": _VAN,
    },
    "pinwheel": {  # in rows, only three fit
        "items": "item_id,length,width,height,weight,quantity\nSkid,70,100,150,60,4",
        "fleet": "vehicle,length,width,height,payload\nTrailer,175,170,200,1000",
    },
    "cheapest-mix": {
        "items": "item_id,length,width,height,weight,quantity\nCube,120,120,120,30,2",
        "fleet": "vehicle,length,width,height,fixed_cost\nSmall,120,120,120,30\nLarge,240,120,120,75",
    },
    "unit-in-a-label": {
        "items": "Shipment 88,,,,,\nLength dimensions:,Inches,,,,\nWeights:,Pounds,,,,\n,,,,,\n"
        "Item,Length,Width,Height,Weight,Qty\nPump,42,36,44,500,6",
    },
    "line-weight": {
        "items": "Item,L,W,H,Qty,Weight\nPaper,45,32,28,16,208\nToner,55,35,35,9,63\nTotal,,,,25,271",
    },
    "pieces-and-cartons": {
        "items": "Item No,Description,Qty (pcs),Ctns,L (cm),W (cm),H (cm),Weight (kg)\n"
        "G7,Glasses,1920,80,42,28,26,7\nJ2,Jugs,240,40,48,32,30,11",
    },
    "two-units": {
        "items": "Item,Length (cm),Width (cm),Height (cm),Length (in),Width (in),Height (in),"
        "Weight (kg),Weight (lb),Qty\nMotor,110,90,70,43.3,35.4,27.6,150,330.7,4",
    },
    "orientation-words": {  # the pole fits only lying down
        "items": "Item,L,W,H,Weight,Qty,Allowed Rotation\n"
        "Locker,45,55,175,32,3,horizontal\nPole,20,20,280,6,1,all",
        "fleet": _VAN,
    },
    "max-layers": {
        "items": "Item,L,W,H,Weight,Qty,Max Layers\nFlat,90,90,30,15,12,3",
        "fleet": "vehicle,length,width,height\nCage,90,90,210",
    },
    "dearer-trucks": {
        "items": "item_id,length,width,height,weight,quantity\nTiles,120,80,90,900,10",
        "fleet": "vehicle,length,width,height,payload,fixed_cost\n"
        "Big,750,245,240,6500,230\nSmall,610,245,240,4600,140",
    },
    "cancelled": {
        "orders": """Order,Customer,X,Y,Status,L,W,H,Weight
11,Ash,2,5,Credit hold,55,60,90,45
12,Birch,4,1,Released,55,60,90,45
13,Cedar,-2,6,Released,55,60,90,45
14,Elm,7,7,Cancelled,55,60,90,45""",
    },
    "slots": {  # the shift is too short for Elm
        "orders": """Order,Customer,X,Y,Slot,Service Minutes,L,W,H,Weight
21,Ash,0,4,PM,15,55,60,90,45
22,Birch,0,9,Any,15,55,60,90,45
23,Cedar,0,13,AM,15,55,60,90,45
24,Elm,0,350,Any,15,55,60,90,45""",
        "fleet": "Vehicle,Count,Length,Width,Height,Start,Finish\nVan,1,330,170,185,07:30,16:00",
    },
    "named-trucks": {
        "orders": "Order,Customer,X,Y,L,W,H,Weight\n"
        "31,Ash,4,0,100,80,110,750\n32,Birch,0,7,100,80,110,750\n33,Cedar,-8,1,100,80,110,750",
        "fleet": """Reg,Vehicle,Driver,Status,Length,Width,Height,Payload
KX21 AAA,Van 1,Early crew,Available,330,170,185,900
KX21 BBB,Van 2,,Off road,330,170,185,900
KX21 CCC,Van 3,Late crew,Available,330,170,185,900""",
    },
    "shop-export": {
        "orders": "Name,Email,Financial Status,Fulfillment Status,Created at,Lineitem quantity,Lineitem name,"
        "Lineitem sku,Lineitem requires shipping,Billing Name,Shipping Name,Shipping Street,Shipping City,"
        "Shipping Zip,Shipping Phone,Notes,Latitude,Longitude\n"
        "#41,a@example.com,paid,fulfilled,2026-11-02 08:30:11 +0000,1,Pine desk,DK-2,true,"
        "Ash,Ash,4 Mill Lane,York,YO1 1AA,01632 960001,,53.96,-1.08\n"
        "#42,b@example.com,paid,unfulfilled,2026-11-03 12:05:47 +0000,2,Pine desk,DK-2,true,"
        "Birch,Birch,9 Dock Road,York,YO2 2BB,01632 960002,Back door,53.97,-1.10\n"
        "#42,b@example.com,,,2026-11-03 12:05:47 +0000,1,Gift card,GIFT,false,,,,,,,,,\n"
        "#42,b@example.com,,,2026-11-03 12:05:47 +0000,3,Stool,ST-5,true,,,,,,,,,\n"
        "#43,c@example.com,paid,unfulfilled,2026-11-04 19:41:30 +0000,1,Stool,ST-5,true,"
        "Cedar,Elm,2 Park Row,York,YO3 3CC,01632 960003,,53.94,-1.06",
        "products": "SKU,Length,Width,Height,Weight\nDK-2,140,70,18,31\nST-5,40,40,65,5",
    },
    "route-planner": {
        "orders": "Recipient_Name,Recipient_Phone,Latitude,Longitude,Address_Line1,Address_Line2,"
        "completeAfter,completeBefore,serviceTime,Task_Details,L,W,H,Weight\n"
        "Ash,+1 614 555 0141,39.98,-83.01,4 Mill Lane,,11/23/2026 13:00,11/23/2026 14:30,12,,55,60,90,45\n"
        "Birch,+1 614 555 0142,40.01,-82.97,9 Dock Road,Unit 2,11/23/2026 08:30,11/23/2026 10:00,12,"
        "Call ahead,55,60,90,45",
    },
    "priority-letters": {  # two fit, and the far ones matter most
        "orders": """Order,Customer,X,Y,Priority,L,W,H,Weight
51,Ash,0,25,C,100,80,110,440
52,Birch,0,1,M,100,80,110,430
53,Cedar,2,0,L,100,80,110,420
54,Elm,25,0,H,100,80,110,450""",
        "fleet": _VAN,
    },
    "variations": {
        "orders": "Order,Customer,X,Y,SKU,Qty\n61,Ash,2,5,BED-OAK,1\n62,Birch,4,1,BED-KING,1",
        "products": """ID,Type,SKU,Name,Parent,Weight (kg),Length (cm),Width (cm),Height (cm)
1,variable,BED,Bed,,48,195,140,30
2,variation,BED-KING,Bed - King,BED,61,,160,
3,variation,BED-OAK,Bed - Oak,BED,,,,""",
    },
    "pallets": {"orders": "Consignment,Customer,X,Y,Pallets,Weight\n71,Ash,2,5,1,280\n72,Birch,4,1,3,1350"},
    "services": {
        "orders": """Order,Customer,X,Y,SKU,Description,Qty,L,W,H,Weight,Service Minutes
81,Ash,2,5,DW-6,Dishwasher,1,60,62,86,47,8
81,Ash,2,5,DELIVERY,Delivery charge,1,,,,,
81,Ash,2,5,INSTALL,Connect and test,1,,,,,30""",
    },
    "chilled": {
        "orders": "Order,Customer,X,Y,Temp,L,W,H,Weight\n"
        "91,Ash,2,5,Ambient,100,80,110,160\n92,Birch,4,1,Chilled,100,80,110,190",
        "fleet": "Vehicle,Count,Length,Width,Height,Refrigerated,Fixed Cost\n"
        "Plain,1,330,170,185,No,40\nReefer,1,330,170,185,Yes,85",
    },
    "one-bad-row": {
        "orders": """Order,Customer,X,Y,Item,L,W,H,Weight
15,Ash,2,5,Freezer,60,TBC,170,65
15,Ash,2,5,Cooker,60,62,90,52
16,Birch,4,1,Dishwasher,60,62,86,47
17,Cedar,-2,6,Cooker,60,62,90,52""",
    },
    "own-plan": {  # each of their routes crosses the depot
        "orders": """Order,Customer,X,Y,Route,Sequence,L,W,H,Weight
25,Ash,0,7,One,1,55,60,90,45
26,Birch,0,-6,One,2,55,60,90,45
27,Cedar,0,-8,Two,1,55,60,90,45
28,Elm,0,9,Two,2,55,60,90,45""",
        "fleet": "vehicle,count,length,width,height\nVan,2,330,170,185",
    },
    "route-limits": {
        "orders": "Order,Customer,X,Y,L,W,H,Weight\n"
        + "\n".join(f"3{n},Shop {n},0,{4 * n},50,50,50,20" for n in (1, 2, 3, 4)),
        "fleet": "vehicle,count,length,width,height,max_stops\nVan,2,330,170,185,2",
    },
    "carrier": {  # only the far order is cheaper by carrier
        "orders": "Order,Customer,X,Y,Carrier Cost,L,W,H,Weight\n"
        "45,Ash,0,70,38,55,60,90,45\n46,Birch,0,3,38,55,60,90,45\n47,Cedar,0,12,,55,60,90,45",
        "fleet": _VAN,
    },
}


def files_of(case, folder):
    """Write its tables, and return the arguments that name them."""
    arguments = []
    for name, text in CASES[case].items():
        (path := folder / f"{name}.csv").write_text(text)
        arguments += [f"--{name}", path] if name in ("fleet", "matrix") else [path]
    return arguments
