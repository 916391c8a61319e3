"""The formats of regions and tilings. They are read into a ``Domain``, and written from one."""
