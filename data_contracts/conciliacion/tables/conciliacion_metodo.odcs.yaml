apiVersion: v3.2.0
kind: DataContract
id: calce.conciliacion.conciliacion_metodo
version: 1.0.0
status: active
description:
  purpose: The other system's method, as far as its figures show it.
schema:
  - name: conciliacion_metodo
    properties:
      - name: parametro
        businessName: Parámetro
        description: A key of parametros, or fecha_udi for the day whose UDI indexes the reserves.
        logicalType: string
        physicalType: VARCHAR
        primaryKey: true
        required: true
      - name: calce
        businessName: En el cierre
        description: Its value in the close.
        logicalType: string
        physicalType: VARCHAR
        required: true
      - name: externa
        businessName: En el otro sistema
        description: The value that fits the other system best.
        logicalType: string
        physicalType: VARCHAR
        required: true
      - name: polizas
        businessName: Pólizas que lo distinguen
        description: Of the sampled policies that agree on that method, those that stop agreeing with any other value of it. With 0, the figures cannot tell.
        logicalType: integer
        physicalType: BIGINT
        required: true
      - name: orden
        businessName: Orden
        description: Its place in the report.
        logicalType: integer
        physicalType: INTEGER
        required: true
