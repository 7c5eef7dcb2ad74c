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
        businessName: Instrumento
        description: 'The holding''s identifier. Default: tipo_valor, emisora and serie, joined by _.'
        logicalType: string
        physicalType: VARCHAR
        primaryKey: true
        required: true
        customProperties:
          - {property: descripcion, value: 'Identificador del instrumento. Por omisión, tipo_valor, emisora y serie unidos con _.'}
          - {property: derived_from, value: [tipo_valor, emisora, serie]}
      - name: monto
        businessName: Monto
        description: 'Value at the closing date, in pesos, with accrued interest. Default: titulos times precio_sucio.'
        logicalType: number
        physicalType: DOUBLE
        required: true
        logicalTypeOptions: {minimum: 0, maximum: 100000000000000.0}
        customProperties:
          - {property: descripcion, value: 'Valor a la fecha del cierre, en pesos, con intereses devengados. Por omisión, titulos por precio_sucio.'}
          - {property: unit, value: pesos}
          - {property: aliases, value: [importe]}
          - {property: derived_from, value: [titulos]}
      - name: tasa
        businessName: Tasa real
        description: Real yearly yield. With titles or flujos it follows from the flows, and this one is only a control.
        logicalType: number
        physicalType: DOUBLE
        logicalTypeOptions: {minimum: -0.5, maximum: 0.5}
        customProperties:
          - {property: descripcion, value: 'Rendimiento real anual. Con títulos o flujos se obtiene de ellos, y este dato solo sirve de control.'}
          - {property: unit, value: tasa}
          - {property: aliases, value: [tasa real]}
      - name: plazo_dias
        businessName: Días por vencer
        description: Days to maturity. Give this or fecha_vencimiento.
        logicalType: integer
        physicalType: INTEGER
        logicalTypeOptions: {minimum: 0, maximum: 73000}
        customProperties:
          - {property: descripcion, value: 'Días por vencer. Indique este dato o fecha_vencimiento.'}
          - {property: aliases, value: [plazo en dias, dias por vencer, dias al vencimiento]}
      - name: fecha_vencimiento
        businessName: Vencimiento
        description: Maturity date.
        logicalType: date
        physicalType: DATE
        logicalTypeOptions: {minimum: '1880-01-01', maximum: '2200-12-31'}
        customProperties:
          - {property: descripcion, value: 'Fecha de vencimiento.'}
          - {property: unit, value: vencimiento}
          - {property: aliases, value: [f vencimiento]}
      - name: valuacion
        businessName: Valuación
        description: Held to maturity, or valued at market.
        logicalType: string
        physicalType: VARCHAR
        required: true
        enum:
          - {value: vencimiento, customProperties: [{property: aliases, value: [a vencimiento, conservar a vencimiento]}]}
          - {value: mercado, customProperties: [{property: aliases, value: [a mercado, negociar, disponible para la venta]}]}
        customProperties:
          - {property: descripcion, value: 'Si se conserva a vencimiento o se valúa a mercado.'}
      - name: grupo_credito
        businessName: Grupo de crédito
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
        businessName: Moneda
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
        businessName: Indizado
        description: 'Whether it protects against inflation. Default: si in UDI, and otherwise no.'
        logicalType: boolean
        physicalType: BOOLEAN
        customProperties:
          - {property: descripcion, value: 'Si protege contra la inflación. Por omisión, si en UDI y no en otra moneda.'}
      - name: corto_plazo
        businessName: De corto plazo
        description: Counts as short-term whatever its maturity.
        logicalType: boolean
        physicalType: BOOLEAN
        customProperties:
          - {property: descripcion, value: 'Cuenta como de corto plazo, sea cual sea su vencimiento.'}
          - {property: default, value: false}
      - name: cupones_12m
        businessName: Cupones a doce meses
        description: 'Coupons due within twelve months, which count as short-term. Default: those of its flows, or 0.'
        logicalType: number
        physicalType: DOUBLE
        logicalTypeOptions: {minimum: 0, maximum: 100000000000000.0}
        customProperties:
          - {property: descripcion, value: 'Cupones por cobrar en doce meses, que cuentan como corto plazo. Por omisión, los de sus flujos, o 0.'}
          - {property: unit, value: pesos}
      - name: tasa_reinversion
        businessName: Tasa de reinversión
        description: 'Real yearly yield after maturity. Default: the parameter tasa_reinversion.'
        logicalType: number
        physicalType: DOUBLE
        logicalTypeOptions: {minimum: -0.5, maximum: 0.5}
        customProperties:
          - {property: descripcion, value: 'Rendimiento real anual después del vencimiento. Por omisión, el parámetro tasa_reinversion.'}
          - {property: unit, value: tasa}
      - name: afecto
        businessName: Afecto a reservas
        description: no for a holding that may not cover reserves; it then counts nowhere.
        logicalType: boolean
        physicalType: BOOLEAN
        customProperties:
          - {property: descripcion, value: 'no, si el instrumento no puede cubrir reservas; entonces no cuenta en ningún cálculo.'}
          - {property: default, value: true}
      - name: tipo_valor
        businessName: Tipo de valor
        description: The exchange's type, such as S, SP, M, BI or 91. With emisora and serie, it finds the holding in vector.
        logicalType: string
        physicalType: VARCHAR
        customProperties:
          - {property: after_format_1, value: true}
          - {property: descripcion, value: 'Tipo de valor, como S, SP, M, BI o 91. Con emisora y serie, localiza el instrumento en el vector.'}
          - {property: aliases, value: [tv]}
      - name: emisora
        businessName: Emisora
        description: The issuer's code. The limit on one issuer adds up the holdings that share it.
        logicalType: string
        physicalType: VARCHAR
        customProperties:
          - {property: after_format_1, value: true}
          - {property: descripcion, value: 'Clave de la emisora. El límite por emisor suma los instrumentos que la comparten.'}
      - name: serie
        businessName: Serie
        description: The series.
        logicalType: string
        physicalType: VARCHAR
        customProperties:
          - {property: after_format_1, value: true}
          - {property: descripcion, value: 'Serie.'}
      - name: titulos
        businessName: Títulos
        description: How many titles are held. Without them, the holding is paid once, at maturity.
        logicalType: number
        physicalType: DOUBLE
        logicalTypeOptions: {minimum: 0, maximum: 100000000000000.0}
        customProperties:
          - {property: after_format_1, value: true}
          - {property: descripcion, value: 'Número de títulos. Sin ellos, el instrumento se paga una sola vez, al vencimiento.'}
          - {property: aliases, value: [numero de titulos]}
          - {property: amount, value: true}
      - name: valor_nominal
        businessName: Valor nominal
        description: 'One title''s face, in its own currency: 100 for an UDIBONO.'
        logicalType: number
        physicalType: DOUBLE
        logicalTypeOptions: {minimum: 0, maximum: 100000000000000.0}
        customProperties:
          - {property: after_format_1, value: true}
          - {property: descripcion, value: 'Valor nominal de un título, en su moneda: 100 para un UDIBONO.'}
      - name: tasa_cupon
        businessName: Tasa de cupón
        description: The yearly coupon rate, on days/360. A strip or a CETE has none.
        logicalType: number
        physicalType: DOUBLE
        logicalTypeOptions: {minimum: 0, maximum: 0.5}
        customProperties:
          - {property: after_format_1, value: true}
          - {property: descripcion, value: 'Tasa anual del cupón, sobre días/360. Un segregado o un CETE no tiene.'}
          - {property: unit, value: tasa}
      - name: dias_cupon
        businessName: Días del cupón
        description: 'Days between coupons, counted back from maturity. Default: 182.'
        logicalType: integer
        physicalType: INTEGER
        logicalTypeOptions: {minimum: 7, maximum: 366}
        customProperties:
          - {property: after_format_1, value: true}
          - {property: descripcion, value: 'Días entre cupones, contados desde el vencimiento. Por omisión, 182.'}
      - name: precio_sucio
        businessName: Precio sucio
        description: One title's price with accrued interest, in pesos.
        logicalType: number
        physicalType: DOUBLE
        logicalTypeOptions: {minimum: 0, maximum: 100000000000000.0}
        customProperties:
          - {property: after_format_1, value: true}
          - {property: descripcion, value: 'Precio de un título con intereses devengados, en pesos.'}
      - name: tipo_cambio
        businessName: Tipo de cambio
        description: Pesos per unit of a foreign currency, for a holding in it that has titles or flujos.
        logicalType: number
        physicalType: DOUBLE
        logicalTypeOptions: {minimum: 0.0001, maximum: 1000}
        customProperties:
          - {property: after_format_1, value: true}
          - {property: descripcion, value: 'Pesos por unidad de moneda extranjera, para un instrumento en ella con títulos o flujos.'}
      - name: tipo_emisor
        businessName: Tipo de emisor
        description: The kind of issuer, for the limits of cusf. Federal paper is exempt from them.
        logicalType: string
        physicalType: VARCHAR
        enum:
          - {value: federal, customProperties: [{property: aliases, value: [gobierno federal, gubernamental]}]}
          - {value: banco, customProperties: [{property: aliases, value: [bancario]}]}
          - {value: estatal, customProperties: [{property: aliases, value: [paraestatal]}]}
          - {value: otro, customProperties: [{property: aliases, value: [privado, corporativo]}]}
        customProperties:
          - {property: after_format_1, value: true}
          - {property: descripcion, value: 'Tipo de emisor, para los límites de cusf. El papel federal está exento.'}
      - name: sector
        businessName: Sector
        description: The issuer's economic sector, for its limit.
        logicalType: string
        physicalType: VARCHAR
        customProperties:
          - {property: after_format_1, value: true}
          - {property: descripcion, value: 'Sector económico del emisor, para su límite.'}
      - name: grupo
        businessName: Grupo empresarial
        description: The issuer's business group, for its limit. Blank if it has none.
        logicalType: string
        physicalType: VARCHAR
        customProperties:
          - {property: after_format_1, value: true}
          - {property: descripcion, value: 'Grupo empresarial del emisor, para su límite. En blanco si no tiene.'}
      - name: vinculado
        businessName: Parte vinculada
        description: Whether the issuer is a party linked to the insurer.
        logicalType: boolean
        physicalType: BOOLEAN
        customProperties:
          - {property: after_format_1, value: true}
          - {property: descripcion, value: 'Si el emisor tiene vínculos con la institución.'}
      - name: extranjero
        businessName: Operado en el extranjero
        description: Whether it is traded abroad.
        logicalType: boolean
        physicalType: BOOLEAN
        customProperties:
          - {property: after_format_1, value: true}
          - {property: descripcion, value: 'Si se opera en el extranjero.'}
