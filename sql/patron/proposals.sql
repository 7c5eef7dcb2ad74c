SELECT escenario, definicion FROM _propuestas ORDER BY escenario
