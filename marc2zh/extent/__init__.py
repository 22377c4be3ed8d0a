"""What is held: runs of parts, from coded fields and from text. Pure: no XML and no I/O."""
