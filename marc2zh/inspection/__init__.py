"""What an export holds, and drafts of the files that would convert it."""
