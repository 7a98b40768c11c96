"""What a marked practice sheet is written as."""
