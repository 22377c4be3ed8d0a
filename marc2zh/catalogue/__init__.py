"""Published holdings: a folder that Index Data's Zebra serves, and that updates keep current."""
