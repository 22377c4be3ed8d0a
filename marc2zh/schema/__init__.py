"""This package has the Z39.50 Holdings Schema: models, codes, XML form and validation."""
