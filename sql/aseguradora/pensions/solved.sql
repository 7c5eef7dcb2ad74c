UPDATE polizas SET cuantia_basica = p.cuantia FROM _pensiones AS p WHERE p.despejada AND p.poliza = polizas.poliza;
