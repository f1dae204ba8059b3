"""A user's own study: one model fitted to one series, with stated defaults."""
