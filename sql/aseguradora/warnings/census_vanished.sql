-- Obligations of the last close that this feed no longer lists, as when an optional table is left out.
SELECT 'beneficios_adicionales' AS tabla, 'beneficios_adicionales' AS archivo, NULL AS fila, 'poliza' AS columna,
       poliza AS valor, mensaje('aseguradora.beneficio_desaparecido') AS causa, NULL AS remedio
FROM (SELECT poliza, tipo FROM _anterior_beneficios_adicionales, _cierre WHERE coalesce(fecha_fin > cierre, true))
ANTI JOIN beneficios_adicionales USING (poliza, tipo)
SEMI JOIN (SELECT poliza FROM integrantes, _cierre WHERE coalesce(fecha_baja > cierre, true)) USING (poliza)
UNION ALL
SELECT 'pagos_pendientes', 'pagos_pendientes', NULL, 'poliza', poliza,
       mensaje('aseguradora.pago_pendiente_desaparecido'), NULL
FROM (
    SELECT poliza, fecha_vencimiento FROM _anterior_pagos_pendientes, _cierre
    WHERE coalesce(fecha_pago > apertura, true) AND fecha_vencimiento > apertura - INTERVAL 11 MONTH
)
ANTI JOIN pagos_pendientes USING (poliza, fecha_vencimiento);
