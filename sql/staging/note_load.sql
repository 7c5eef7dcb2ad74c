-- A table that was once required stays so.
INSERT INTO _cargas VALUES ($tabla, $requerida) ON CONFLICT DO UPDATE SET requerida = requerida OR excluded.requerida;
