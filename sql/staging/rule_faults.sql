-- Those of the rules, and those that a loader found outside any table.
SELECT count(*) FROM _problemas WHERE origen IN ('regla', 'ceros') OR NOT list_contains($tablas, tabla);
