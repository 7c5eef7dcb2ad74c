-- The rows that hold a group: one of its two signs says something.
FROM _entrante
WHERE NOT (list_contains($vacios_1::VARCHAR[], concat({first})) AND list_contains($vacios_2::VARCHAR[], concat({second})));
