"""What a new plan changes for those who work by the published one."""
