"""The jobs of scripts/reproduce. Each module but `common` lists its own in JOBS."""
