"""The reader of each row of ``cli.kinds``."""
