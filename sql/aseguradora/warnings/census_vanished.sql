-- Obligations of the last close that this feed no longer lists, as when an optional table is left out.
SELECT 'beneficios_adicionales' AS tabla, 'beneficios_adicionales' AS archivo, NULL AS fila, 'poliza' AS columna,
       poliza AS valor, 'an additional benefit of the last close is gone, though its policy is in force' AS causa,
       'Its reserve is released.' AS remedio
FROM (SELECT poliza, tipo FROM _anterior_beneficios_adicionales, _cierre WHERE coalesce(fecha_fin > cierre, true))
ANTI JOIN beneficios_adicionales USING (poliza, tipo)
SEMI JOIN (SELECT poliza FROM integrantes, _cierre WHERE coalesce(fecha_baja > cierre, true)) USING (poliza)
UNION ALL
SELECT 'pagos_pendientes', 'pagos_pendientes', NULL, 'poliza', poliza,
       'a payment that was pending at the last close is gone, with no fecha_pago', 'It has left ropc.'
FROM (
    SELECT poliza, fecha_vencimiento FROM _anterior_pagos_pendientes, _cierre
    WHERE coalesce(fecha_pago > apertura, true) AND fecha_vencimiento > apertura - INTERVAL 11 MONTH
)
ANTI JOIN pagos_pendientes USING (poliza, fecha_vencimiento);
