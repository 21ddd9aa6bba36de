"""Makes an experiment's runs, in local processes or on a Dask cluster."""
