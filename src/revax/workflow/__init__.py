"""What the Snakefile and its rules call. Kept light, since it is imported before every run."""
