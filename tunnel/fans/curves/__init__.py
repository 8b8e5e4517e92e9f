"""Fan curves, the fan laws and the generic families."""
