"""Everything between people and the solver. Private: scripts use `solver` and the `stowroute` command."""
