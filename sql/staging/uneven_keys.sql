-- A row if the identifiers are not all of one length. Otherwise none can have lost its zeros.
SELECT true
FROM (SELECT strlen({key}) AS size FROM {child} UNION ALL SELECT strlen({key}) FROM {parent})
HAVING min(size) < max(size);
