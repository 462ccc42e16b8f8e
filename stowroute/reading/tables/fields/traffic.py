"""The columns of a table of traffic, and the area of a stop or a leg."""

from __future__ import annotations

from stowroute.reading.notation.measures import Measure
from stowroute.reading.tables.fields.field import Field, Shown, each

_TEMPLATE = Shown.TEMPLATE
_SPAN = "time,period,hour,interval,peak,rush hour"
_SPEED = "speed,average speed,avg speed,mean speed,geschwindigkeit,tempo,vitesse,snelheid,velocidad"

# Headers that say "area", and those that may as well name a sales territory. The first is the likeliest.
AREA_NAMES = (
    "traffic area,traffic zone,area,verkehrszone,gebiet,gebied,delivery area,delivery zone,area name,"
    "liefergebiet,zone,zona,secteur"
)
LIKE_AREAS = (
    "district,region,territory,borough,neighbourhood,neighborhood,bezirk,stadtteil,bereich,wijk,quartier"
)
AREA = Field("area", help="For traffic that differs by area.", wary=True, spare=True)

SLOWNESS = (
    Field(
        "factor",
        f"{each('traffic,time,travel time,drive time,driving time,delay,congestion', 'factor,multiplier')},"
        "slowdown factor,multiplier,travel time index,faktor,verkehrsfaktor,staufaktor,zeitfaktor,"
        "fahrzeitfaktor,facteur,coefficient,fattore,vertragingsfactor,factor percent",
        "traffic,congestion,slowdown,slower,times,ratio,index,verkehr,trafic,verkeer,tráfico",
        help="Driving takes so many times as long. Empty: 1.",
        shown=_TEMPLATE,
    ),
    Field(
        "delay",
        "delay percent,extra time,extra travel time,extra driving time,time added,congestion level,"
        "verzögerung,zeitzuschlag,retard,vertraging,retraso",
        "slower by,longer by,extra,longer,increase,zuschlag",
        help="Driving takes so many per cent longer.",
    ),
    Field(
        "speed_factor",
        "speed multiplier,speed ratio,relative speed,speed percent,geschwindigkeitsfaktor",
        help="The share of the usual speed.",
    ),
    Field(
        "speed",
        f"{_SPEED},{each(_SPEED, 'kmh,kph,mph')},kmh,kph,mph",
        help="It is set against the day's average speed.",
    ),
)
DAYS = tuple(
    Field(name, synonyms, help="That day's factor; or yes and no, beside a column of factors.")
    for name, synonyms in (
        ("monday", "mon,mo,montag,lundi,maandag,lunes"),
        ("tuesday", "tue,tues,tu,di,dienstag,mardi,dinsdag,martes"),
        ("wednesday", "wed,we,mi,mittwoch,mercredi,woensdag,miércoles"),
        ("thursday", "thu,thur,thurs,th,do,donnerstag,jeudi,donderdag,jueves"),
        ("friday", "fri,fr,freitag,vendredi,vrijdag,viernes"),
        ("saturday", "sat,sa,samstag,samedi,zaterdag,sábado"),
        ("sunday", "sun,su,so,sonntag,dimanche,zondag,domingo"),
    )
)
PERIOD = (
    Field(
        "from",
        f"start,begin,begins,starts,{each(_SPAN, 'from,start')},{each('from,start', 'time,hour')},von,ab,"
        "beginn,startzeit,uhrzeit von,de,début,heure de début,van,vanaf,desde,inicio,dalle",
        "time,hour,time of day,hour of day,uhrzeit,stunde,heure,uur,hora",
        Measure.CLOCK,
        shown=_TEMPLATE,
    ),
    Field(
        "to",
        f"end,ends,until,till,finish,{each(_SPAN, 'to,end')},{each('to,end,until', 'time,hour')},bis,ende,"
        "endzeit,uhrzeit bis,à,fin,heure de fin,tot,einde,eind,hasta,alle",
        measure=Measure.CLOCK,
        shown=_TEMPLATE,
    ),
    Field(
        "period",
        "time,times,hours,hour,time period,time of day,time band,time range,time window,time slot,window,"
        "slot,interval,when,from to,rush hour,rush hours,peak,peak hours,zeit,uhrzeit,zeitraum,zeitfenster,"
        "von bis,heures,horaire,plage horaire,période,tijd,tijdvak,horario,franja,orario",
        help="Its start and end in one cell, like 07:00-09:30.",
    ),
    *SLOWNESS,
    Field("area", AREA_NAMES, f"{LIKE_AREAS},where,city,town", help="Empty: everywhere.", shown=_TEMPLATE),
    Field(
        "weekdays",
        "weekday,days,day,day of week,days of week,day of the week,days of the week,dow,day type,wochentag,"
        "wochentage,tag,tage,jour,jours,dag,dagen,weekdag,día,días,giorno,giorni",
        help="Such as Mon-Fri. Empty: every day.",
        shown=_TEMPLATE,
    ),
    *DAYS,
)
