-- Vendors print the coupon in percent. No fixed coupon is above 50%, and no whole vector's are below half a point.
UPDATE vector SET tasa_cupon = round(tasa_cupon / 100, 12) WHERE (SELECT max(tasa_cupon) > 0.5 FROM vector);
