apiVersion: v3.2.0
kind: DataContract
id: calce.experiencia.experiencia_tablas
version: 1.0.0
status: active
description:
  purpose: The close's tablas_biometricas, with each life table adjusted.
schema:
  - name: experiencia_tablas
    properties:
      - name: base
        businessName: Base
        description: The basis.
        logicalType: string
        physicalType: VARCHAR
        primaryKey: true
        required: true
      - name: tabla
        businessName: Tabla
        description: Which of its tables.
        logicalType: string
        physicalType: VARCHAR
        primaryKey: true
        required: true
      - name: edad
        businessName: Edad
        description: Age.
        logicalType: integer
        physicalType: INTEGER
        primaryKey: true
        required: true
      - name: hombres
        businessName: Hombres
        description: Men's yearly rate.
        logicalType: number
        physicalType: DOUBLE
        required: true
      - name: mujeres
        businessName: Mujeres
        description: Women's yearly rate.
        logicalType: number
        physicalType: DOUBLE
        required: true
      - name: anio_base
        businessName: Año base
        description: The year from which an improvement counts.
        logicalType: integer
        physicalType: INTEGER
