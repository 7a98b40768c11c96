"""Teaching a hand, from sheets, labelled folders and corrections."""
