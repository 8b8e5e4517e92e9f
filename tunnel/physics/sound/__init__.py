"""Sound in octave bands, by the methods of ventilation engineering."""
