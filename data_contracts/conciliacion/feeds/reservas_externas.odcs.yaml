apiVersion: v3.2.0
kind: DataContract
id: calce.conciliacion.reservas_externas
version: 1.0.0
status: active
description:
  purpose: Another system's reserves at the date of a close, for calce reconcile.
schema:
  - name: reservas_externas
    customProperties:
      - {property: descripcion, value: 'Las reservas de otro sistema a la fecha de un cierre, para calce reconcile.'}
    properties:
      - name: poliza
        description: Policy number.
        logicalType: string
        physicalType: VARCHAR
        primaryKey: true
        required: true
        customProperties:
          - {property: descripcion, value: 'Número de póliza.'}
          - {property: aliases, value: [no de poliza, numero de poliza, num poliza, no poliza, id poliza, num de poliza]}
      - name: rmp
        description: Its reserva matemática de pensiones.
        logicalType: number
        physicalType: DOUBLE
        required: true
        logicalTypeOptions: {minimum: 0, maximum: 100000000000000.0}
        customProperties:
          - {property: descripcion, value: 'Su reserva matemática de pensiones.'}
          - {property: unit, value: pesos}
          - {property: aliases, value: [reserva, reserva matematica, reserva matematica de pensiones, rva matematica]}
      - name: rrc
        description: Its reserve for additional benefits. If no row has one, only rmp is compared.
        logicalType: number
        physicalType: DOUBLE
        logicalTypeOptions: {minimum: 0, maximum: 100000000000000.0}
        customProperties:
          - {property: descripcion, value: 'Su reserva de beneficios adicionales. Si ninguna fila la tiene, solo se compara rmp.'}
          - {property: unit, value: pesos}
          - {property: aliases, value: [reserva de riesgos en curso, riesgos en curso]}
