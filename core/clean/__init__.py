"""From a photograph to upright ink on nothing: sheet, light, threshold, skew, rules."""
