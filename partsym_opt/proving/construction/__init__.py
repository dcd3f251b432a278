"""Building codes: the paper's removal procedure, and the completion of counts by max-flow."""
