"""These formats write clean MARC 21 Holdings records from the model. They read no field of the source."""
