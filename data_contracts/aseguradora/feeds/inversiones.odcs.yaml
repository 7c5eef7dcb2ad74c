apiVersion: v3.2.0
kind: DataContract
id: calce.aseguradora.inversiones
version: 1.0.0
status: active
description:
  purpose: One row a holding at the closing date.
schema:
  - name: inversiones
    customProperties:
      - {property: descripcion, value: 'Una fila por instrumento en cartera a la fecha del cierre.'}
      - {property: aliases, value: [cartera, portafolio]}
    properties:
      - name: instrumento
        description: The holding's identifier.
        logicalType: string
        physicalType: VARCHAR
        primaryKey: true
        required: true
        customProperties:
          - {property: descripcion, value: 'Identificador del instrumento.'}
      - name: monto
        description: Value at the closing date, in pesos.
        logicalType: number
        physicalType: DOUBLE
        required: true
        logicalTypeOptions: {minimum: 0, maximum: 100000000000000.0}
        customProperties:
          - {property: descripcion, value: 'Valor a la fecha del cierre, en pesos.'}
          - {property: unit, value: pesos}
          - {property: aliases, value: [importe]}
      - name: tasa
        description: Real yearly yield.
        logicalType: number
        physicalType: DOUBLE
        required: true
        logicalTypeOptions: {minimum: -0.5, maximum: 0.5}
        customProperties:
          - {property: descripcion, value: 'Rendimiento real anual.'}
          - {property: unit, value: tasa}
          - {property: aliases, value: [tasa real]}
      - name: plazo_dias
        description: Days to maturity. Give this or fecha_vencimiento.
        logicalType: integer
        physicalType: INTEGER
        logicalTypeOptions: {minimum: 0, maximum: 73000}
        customProperties:
          - {property: descripcion, value: 'Días por vencer. Indique este dato o fecha_vencimiento.'}
          - {property: aliases, value: [plazo en dias, dias por vencer, dias al vencimiento]}
      - name: fecha_vencimiento
        description: Maturity date.
        logicalType: date
        physicalType: DATE
        logicalTypeOptions: {minimum: '1880-01-01', maximum: '2200-12-31'}
        customProperties:
          - {property: descripcion, value: 'Fecha de vencimiento.'}
          - {property: unit, value: vencimiento}
          - {property: aliases, value: [f vencimiento]}
      - name: valuacion
        description: Held to maturity, or valued at market.
        logicalType: string
        physicalType: VARCHAR
        required: true
        enum:
          - {value: vencimiento, customProperties: [{property: aliases, value: [a vencimiento]}]}
          - {value: mercado, customProperties: [{property: aliases, value: [a mercado]}]}
        customProperties:
          - {property: descripcion, value: 'Si se conserva a vencimiento o se valúa a mercado.'}
      - name: grupo_credito
        description: Credit group. A close needs it; calce descalce does not.
        logicalType: string
        physicalType: VARCHAR
        enum:
          - {value: I}
          - {value: II}
          - {value: III}
          - {value: IV}
          - {value: V}
        customProperties:
          - {property: descripcion, value: 'Grupo de riesgo de crédito. Lo necesita un cierre, pero no calce descalce.'}
      - name: moneda
        description: MXN, UDI, or a foreign currency's code. A close needs it.
        logicalType: string
        physicalType: VARCHAR
        enum:
          - {value: MXN, customProperties: [{property: aliases, value: [pesos, peso, mn, m n, moneda nacional, mxp]}]}
          - {value: UDI, customProperties: [{property: aliases, value: [udis, mxv]}]}
          - {value: USD, customProperties: [{property: aliases, value: [dolares, dolar]}]}
          - {value: EUR, customProperties: [{property: aliases, value: [euros, euro]}]}
          - {value: GBP}
          - {value: JPY}
          - {value: CHF}
          - {value: CAD}
          - {value: OTRA, customProperties: [{property: aliases, value: [extranjera]}]}
        customProperties:
          - {property: descripcion, value: 'MXN, UDI o la clave de una moneda extranjera. La necesita un cierre.'}
      - name: indizado
        description: Whether it protects against inflation. A close needs it.
        logicalType: boolean
        physicalType: BOOLEAN
        customProperties:
          - {property: descripcion, value: 'Si protege contra la inflación. Lo necesita un cierre.'}
      - name: corto_plazo
        description: Counts as short-term whatever its maturity.
        logicalType: boolean
        physicalType: BOOLEAN
        customProperties:
          - {property: descripcion, value: 'Cuenta como de corto plazo, sea cual sea su vencimiento.'}
          - {property: default, value: false}
      - name: cupones_12m
        description: Coupons due within twelve months, which count as short-term.
        logicalType: number
        physicalType: DOUBLE
        logicalTypeOptions: {minimum: 0, maximum: 100000000000000.0}
        customProperties:
          - {property: descripcion, value: 'Cupones por cobrar en los próximos doce meses, que cuentan como de corto plazo.'}
          - {property: unit, value: pesos}
          - {property: default, value: 0}
      - name: tasa_reinversion
        description: 'Real yearly yield after maturity. Default: the parameter tasa_reinversion.'
        logicalType: number
        physicalType: DOUBLE
        logicalTypeOptions: {minimum: -0.5, maximum: 0.5}
        customProperties:
          - {property: descripcion, value: 'Rendimiento real anual después del vencimiento. Por omisión, el parámetro tasa_reinversion.'}
          - {property: unit, value: tasa}
      - name: afecto
        description: no for a holding that may not cover reserves; it then counts nowhere.
        logicalType: boolean
        physicalType: BOOLEAN
        customProperties:
          - {property: descripcion, value: 'no, si el instrumento no puede cubrir reservas; entonces no cuenta en ningún cálculo.'}
          - {property: default, value: true}
