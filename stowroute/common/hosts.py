"""Which names mean this computer."""

import ipaddress


def is_loopback(host: str | None) -> bool:
    """No name but `localhost` is trusted, and no host at all means every interface."""
    try:
        return host == "localhost" or ipaddress.ip_address(host or "").is_loopback
    except ValueError:
        return False
