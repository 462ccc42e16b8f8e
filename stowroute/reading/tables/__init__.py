"""From sheets to tables: where the header is, what a table holds, and what each column means."""
