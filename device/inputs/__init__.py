"""What people bring: picture files, folders of them, and files that they type."""
