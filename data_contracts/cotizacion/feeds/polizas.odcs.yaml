apiVersion: v3.2.0
kind: DataContract
id: calce.cotizacion.polizas
version: 1.0.0
status: active
description:
  purpose: What a prospect has beyond the columns of an insurer's polizas.
schema:
  - name: polizas
    customProperties:
      - {property: descripcion, value: 'Lo que un prospecto tiene además de las columnas de las pólizas de una aseguradora.'}
    properties:
      - name: pagos_vencidos
        description: Pensions that fell due before the issue, which the monto constitutivo brings and the insurer pays at once.
        logicalType: number
        physicalType: DOUBLE
        logicalTypeOptions: {minimum: 0, maximum: 1000000000000.0}
        customProperties:
          - {property: descripcion, value: 'Pensiones que vencieron antes de la emisión. Vienen en el monto constitutivo y la aseguradora las paga de inmediato.'}
          - {property: unit, value: pesos}
          - {property: default, value: 0}
