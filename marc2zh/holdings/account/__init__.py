"""A title's holdings are described by the tables' rows and put together as the model."""
