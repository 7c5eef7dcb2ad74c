-- An optional column that is left out falls back on its default. Only those who are in both censuses count.
WITH people AS (
    SELECT true AS now, * FROM empleados SEMI JOIN _anterior_empleados USING (empleado)
    UNION ALL BY NAME
    SELECT false AS now, * FROM _anterior_empleados SEMI JOIN empleados USING (empleado)
), filled AS (
    UNPIVOT (
        SELECT now, count(nullif(zona, 'general')) AS zona, count(nullif(saldo_cuenta, 0)) AS saldo_cuenta,
               count(nullif(tasa_ahorro, 0)) AS tasa_ahorro, count(nullif(hijos, 0)) AS hijos,
               count(coalesce(salario_integrado_diario, salario_integrado_mensual)) AS salario_integrado_diario,
               count(COLUMNS(['grupo', 'fecha_baja', 'fecha_reingreso', 'fecha_pension', 'salario_imss_diario',
                              'salarios_acumulados', 'beneficio', 'conyuge', 'fecha_nacimiento_conyuge', 'semanas_imss',
                              'fecha_alta_imss', 'saldo_afore']))
        FROM people
        GROUP BY now
    ) ON COLUMNS(* EXCLUDE now) INTO NAME columna VALUE people
), lost AS (
    SELECT columna FROM filled GROUP BY columna HAVING max(people) > 0 AND max(people) FILTER (now) = 0
)
SELECT 'empleados' AS tabla, (SELECT min(_archivo) FROM empleados) AS archivo, NULL::BIGINT AS fila, columna, NULL AS valor,
       mensaje('patron.columna_desaparecida') AS causa, NULL::VARCHAR AS remedio
FROM lost
ORDER BY columna;
