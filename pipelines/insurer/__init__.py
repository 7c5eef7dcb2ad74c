"""The insurer's part of the Python interface. Only `calce` and `calce.pipelines.api` import it, when it is used."""
