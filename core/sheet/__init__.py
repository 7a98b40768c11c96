"""From a picture to its flat sheet, and the way back for boxes."""
