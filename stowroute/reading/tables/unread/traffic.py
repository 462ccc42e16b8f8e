"""In a table of traffic, any column but a remark may limit where or when a period holds."""

from __future__ import annotations

from stowroute.reading.notation.factors import parse_figure
from stowroute.reading.notation.weekdays import weekdays_in
from stowroute.reading.tables.unread.column import LABEL, Suspicion, UnreadColumn

_A_REMARK = (
    r"name|label|title|period|peak|desc\w*|notes?|comments?|remarks?|reason|source|why|updated"
    r"|bezeichnung|bemerkung\w*|kommentar|hinweis|grund|quelle|nom|remarques?|naam|opmerking\w*|nombre"
)


def suspect_in_traffic(column: UnreadColumn) -> Suspicion | None:
    if column.says(_A_REMARK, LABEL):
        return None
    if column.mostly(parse_figure):
        what = "further figures of traffic. Only one column of them is read"
        return Suspicion(what, [column.instead_of("factor", "These are the factors")])
    if column.mostly(weekdays_in):
        what = "days of the week. Until you say so, it does not limit the periods"
        return Suspicion(what, column.answers(weekdays="They are weekdays"))
    what = "a limit on where or when a period holds. Each holds without it"
    return Suspicion(what, column.answers(area="It is the area"))
