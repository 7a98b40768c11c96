"""Made-up pictures: typeset text, unsteady hands, cameras."""
