"""A catalogue is a folder of published holdings that Index Data's Zebra serves, and that updates keep current."""
