"""Vaccination models rebuilt from their equations and the public data."""
