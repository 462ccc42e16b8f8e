"""What every front end shares: units, wording, rules, results and the plan file."""
