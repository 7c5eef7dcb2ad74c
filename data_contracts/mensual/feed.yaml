# A month is closed from a feed of this tipo, by its contracts, and opens from its last close.
tipo: aseguradora
