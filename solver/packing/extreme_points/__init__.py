"""The thesis's packer."""
