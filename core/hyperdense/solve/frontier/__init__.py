"""Tracing covered weight against every k or every budget."""
