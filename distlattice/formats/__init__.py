"""File formats. Reading is a straight line: ``source`` gives bytes, a ``Document`` holds them and their text,
``table`` recognises the format and calls its reader, and the three ``*_reading`` modules finish the result.
"""
