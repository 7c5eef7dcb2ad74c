SELECT poliza, correcciones FROM analisis_cambio_poliza WHERE correcciones <> 0;
