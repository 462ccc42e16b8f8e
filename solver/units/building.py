"""From a day's orders to its pallets and cages."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace

from solver.checking.units import violations_on
from solver.model import Problem
from solver.plan import Box, Plan, Unit
from solver.units.articles import Load, Space
from solver.units.dividing import without_remainder
from solver.units.groups import Group, groups_of
from solver.units.heights import Batch, batches_of, for_more_trucks
from solver.units.naming import UnitNames
from solver.units.surface import around
from solver.units.tightening import tightened
from solver.units.trucks import for_one_visit, spaces_by_truck


def build_units(problem: Problem, *, keep: Iterable[Unit] = ()) -> tuple[Unit, ...]:
    """The pallets and cages for all goods that name a load unit, as few as are found to do.

    Each holds one customer's goods of one temperature, and is no higher or heavier than some truck takes.
    The same problem always gives the same units.

    Args:
        keep: an earlier plan's units. They stay as they are where their goods are unchanged, their rules
            hold and a truck takes them. New units get ids that none of these has.
    """
    if not problem.names_load_units:
        return ()
    keep = tuple(keep)
    uses = Counter(unit.id for unit in keep)
    earlier = _by_customer(unit for unit in keep if uses[unit.id] == 1)
    groups = [group for customer in problem.customers for group in groups_of(problem, customer)]
    spaces = [spaces_by_truck(problem, *group) for group in groups]
    kept = [
        _kept(problem, g, earlier[g.customer.id], s.values()) for g, s in zip(groups, spaces, strict=True)
    ]
    changed = {
        n: (group, for_one_visit(problem, group.customer, group.goods, spaces[n]))
        for n, group in enumerate(groups)
        if not kept[n]
    }
    built = dict(zip(changed, _built(problem, list(changed.values()), UnitNames(keep)), strict=True))
    return tuple(unit for n, units in enumerate(kept) for unit in units or built[n])


def repicked(problem: Problem, earlier: Problem, plan: Plan) -> Plan:
    """The `earlier` problem's plan to start from, with goods picked again where their kind of unit has
    changed and fewer units then do. A unit does not tell what limits it was built to, so `keep` cannot know.
    """
    by_customer, tasks, before = _by_customer(plan.units), [], []
    for customer in problem.customers if plan.units else ():
        for group in groups_of(problem, customer):
            if earlier.load_unit_named(group.kind.name) != group.kind:
                spaces = spaces_by_truck(problem, *group)
                if kept := _kept(problem, group, by_customer[customer.id], spaces.values()):
                    tasks.append((group, for_one_visit(problem, customer, group.goods, spaces)))
                    before.append(kept)
    built = zip(before, _built(problem, tasks, UnitNames(plan.units)), strict=True)
    fewer = [(old, new) for old, new in built if len(new) < len(old)]
    replaced = {unit.id for old, _ in fewer for unit in old}
    units = *(u for u in plan.units if u.id not in replaced), *(unit for _, new in fewer for unit in new)
    return replace(plan, units=units) if fewer else plan


def lowered_units(
    problem: Problem,
    units: Sequence[Unit],
    left: Collection[str],
    idle: Collection[str],
    earlier: Iterable[Unit],
) -> tuple[Unit, ...]:
    """With the units `left` built again for trucks that are too small for them: the `idle` ones, if any are.

    Empty if there is no such truck. No new id is among the `earlier` units.
    """
    by_customer, tasks, replaced = _by_customer(unit for unit in units if unit.id in left), [], set()
    for customer in problem.customers:
        for group in groups_of(problem, customer) if by_customer[customer.id] else ():
            own = _units_of(group, by_customer[customer.id])
            counts = Counter(box.item for unit in own for box in unit.boxes)
            goods = tuple(item.with_quantity(counts[item.id]) for item in group.goods if counts[item.id])
            smaller = {
                name: space
                for name, space in spaces_by_truck(problem, *group).items()
                if all(map(space.takes, goods)) and not all(_is_within(group, unit, space) for unit in own)
            }
            if smaller:
                tasks.append(
                    (group._replace(goods=goods), {n: s for n, s in smaller.items() if n in idle} or smaller)
                )
                replaced |= {unit.id for unit in own}
    if not tasks:
        return ()
    new = [unit for each in _built(problem, tasks, UnitNames((*earlier, *units))) for unit in each]
    order = {customer.id: n for n, customer in enumerate(problem.customers)}
    return tuple(sorted((*(u for u in units if u.id not in replaced), *new), key=lambda u: order[u.customer]))


def _by_customer(units: Iterable[Unit]) -> defaultdict[str, list[Unit]]:
    found = defaultdict(list)
    for unit in units:
        found[unit.customer].append(unit)
    return found


def _units_of(group: Group, units: Iterable[Unit]) -> list[Unit]:
    own = {item.id for item in group.goods}
    return [unit for unit in units if any(box.item in own for box in unit.boxes)]


def _is_within(group: Group, unit: Unit, space: Space) -> bool:
    weight = sum(group.customer.items_by_id[box.item].weight for box in unit.boxes)
    return space.allows(max(box.z + box.height for box in unit.boxes), weight)


def _kept(problem: Problem, group: Group, earlier: Iterable[Unit], spaces: Collection[Space]) -> list[Unit]:
    """The group's earlier units, if all of them will still do."""
    units, lines = _units_of(group, earlier), group.customer.items_by_id
    if Counter(box.item for unit in units for box in unit.boxes) != {i.id: i.quantity for i in group.goods}:
        return []
    for unit in units:
        goods = tuple(lines[name] for name in dict.fromkeys(box.item for box in unit.boxes))
        if unit.id in lines or problem.load_unit_named(unit.load_unit) != group.kind:
            return []
        if violations_on(unit, group.kind, goods, problem.rules):
            return []
        could_go = all(any(space.takes(item) for space in spaces) for item in goods)
        is_mixed = not could_go and any(space.takes(item) for space in spaces for item in goods)
        if is_mixed or (could_go and not any(_is_within(group, unit, space) for space in spaces)):
            return []
    return units


def _built(
    problem: Problem, tasks: Sequence[tuple[Group, Mapping[str, Space]]], names: UnitNames
) -> list[list[Unit]]:
    """The units of each group, for its trucks."""
    batches = [(n, batch) for n, task in enumerate(tasks) for batch in batches_of(problem, *task)]
    units: list[list[Unit]] = [[] for _ in tasks]
    tight = tightened([batch for _, batch in batches])
    for (n, _), batch in zip(batches, map(for_more_trucks, tight), strict=True):
        group = tasks[n][0]
        for load in without_remainder(batch.articles, batch.loads, batch.space):
            name, boxes = names.next_for(group.customer), _boxes(group, batch, load)
            units[n].append(Unit(id=name, customer=group.customer.id, load_unit=group.kind.name, boxes=boxes))
    return units


def _boxes(group: Group, batch: Batch, load: Load) -> tuple[Box, ...]:
    """In the middle of a pallet, and against the walls of a cage."""
    x, y, x_end, y_end = around([box[:4] for box in load])
    dx, dy = (
        (0, 0)
        if group.kind.walls
        else ((group.kind.length - x_end - x) // 2, (group.kind.width - y_end - y) // 2)
    )
    return tuple(
        Box(
            customer=group.customer.id,
            item=batch.goods[box.article].id,
            x=box.x + dx,
            y=box.y + dy,
            z=box.z,
            length=box.x_end - box.x,
            width=box.y_end - box.y,
            height=box.top - box.z,
        )
        for box in load
    )
