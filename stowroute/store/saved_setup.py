"""The firm's set-up. Its list of products can be long, and so is kept apart."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from functools import lru_cache

from stowroute.places.sources import with_source
from stowroute.reading.contents.goods.products import Product
from stowroute.reading.setup import Setup, dumps, loads
from stowroute.store import key_values

_SETUP, _PRODUCTS = "set-up", "products"


def setup() -> Setup:
    """The same object until it changes."""
    return _whole(key_values.stamp_of(_SETUP), key_values.stamp_of(_PRODUCTS))


def save(changed: Setup) -> None:
    if changed.products is not setup().products:
        key_values.write(_PRODUCTS, dumps(Setup(products=changed.products)).encode())
    key_values.write(_SETUP, dumps(replace(changed, products={})).encode())


def use_source(key: str) -> None:
    """A prepared map or postcode file."""
    use_sources(with_source(setup().habits.place_sources or (), key))


def use_sources(keys: tuple[str, ...]) -> None:
    save(replace(setup(), habits=replace(setup().habits, place_sources=keys or None)))


@lru_cache(maxsize=1)
def _whole(stamp: str, products_stamp: str) -> Setup:
    return replace(_part(_SETUP), products=_products(products_stamp))


@lru_cache(maxsize=1)
def _products(stamp: str) -> Mapping[str, Product]:
    return _part(_PRODUCTS).products


def _part(name: str) -> Setup:
    content = key_values.read(name)
    return loads(content, "The remembered set-up") if content else Setup()
