apiVersion: v3.2.0
kind: DataContract
id: calce.aseguradora.vector
version: 1.0.0
status: active
description:
  purpose: A price vendor's file for the closing date. It fills what inversiones leaves blank.
schema:
  - name: vector
    customProperties:
      - {property: after_format_1, value: true}
      - {property: descripcion, value: 'Vector de precios a la fecha del cierre. Completa lo que inversiones deja en blanco.'}
      - {property: aliases, value: [vector de precios, vector analitico]}
    properties:
      - name: tipo_valor
        description: The exchange's type.
        logicalType: string
        physicalType: VARCHAR
        primaryKey: true
        required: true
        customProperties:
          - {property: descripcion, value: 'Tipo de valor.'}
          - {property: aliases, value: [tv]}
      - name: emisora
        description: The issuer's code.
        logicalType: string
        physicalType: VARCHAR
        primaryKey: true
        required: true
        customProperties:
          - {property: descripcion, value: 'Clave de la emisora.'}
      - name: serie
        description: The series.
        logicalType: string
        physicalType: VARCHAR
        primaryKey: true
        required: true
        customProperties:
          - {property: descripcion, value: 'Serie.'}
      - name: fecha
        description: The day of the price. One other than the closing date is warned of.
        logicalType: date
        physicalType: DATE
        customProperties:
          - {property: descripcion, value: 'Fecha del precio. Si no es la del cierre, se avisa.'}
      - name: precio_sucio
        description: One title's price with accrued interest, in pesos.
        logicalType: number
        physicalType: DOUBLE
        customProperties:
          - {property: descripcion, value: 'Precio de un título con intereses devengados, en pesos.'}
      - name: fecha_vencimiento
        description: Maturity date.
        logicalType: date
        physicalType: DATE
        customProperties:
          - {property: descripcion, value: 'Fecha de vencimiento.'}
          - {property: unit, value: vencimiento}
          - {property: aliases, value: [fecha vcto, vencimiento]}
      - name: valor_nominal
        description: One title's face, in its own currency.
        logicalType: number
        physicalType: DOUBLE
        customProperties:
          - {property: descripcion, value: 'Valor nominal de un título, en su moneda.'}
      - name: valor_nominal_actualizado
        description: The face still owed. A holding that has repaid part of its face is warned of.
        logicalType: number
        physicalType: DOUBLE
        customProperties:
          - {property: descripcion, value: 'Valor nominal vigente. Se avisa de un instrumento que ya amortizó una parte.'}
      - name: moneda
        description: The currency, as a code or as the vendor writes it, with its code in brackets.
        logicalType: string
        physicalType: VARCHAR
        customProperties:
          - {property: descripcion, value: 'Moneda, como clave o como la escribe el proveedor, con su clave entre corchetes.'}
          - {property: aliases, value: [moneda emision]}
      - name: tasa_cupon
        description: The coupon rate in percent, as vendors print it. A column with nothing above 0.5 is read as decimals.
        logicalType: number
        physicalType: DOUBLE
        customProperties:
          - {property: descripcion, value: 'Tasa del cupón en por ciento, como la da el proveedor. Una columna sin valores mayores que 0.5 se lee en decimales.'}
          - {property: aliases, value: [tasa cupon pct]}
      - name: dias_cupon
        description: Days between coupons, as 182 or Cada 182 dia(s).
        logicalType: string
        physicalType: VARCHAR
        customProperties:
          - {property: descripcion, value: 'Días entre cupones, como 182 o Cada 182 dia(s).'}
          - {property: aliases, value: [frec cpn, frecuencia cupon]}
      - name: sector
        description: The issuer's sector. It fills only holdings that give tipo_emisor.
        logicalType: string
        physicalType: VARCHAR
        customProperties:
          - {property: descripcion, value: 'Sector del emisor. Solo completa los instrumentos que indican tipo_emisor.'}
