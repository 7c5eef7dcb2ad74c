SELECT poliza FROM _por_despejar;
