"""File formats. Reading is a straight line: ``source`` gives bytes, a ``Document`` holds them and their text,
``registry`` recognises the format and calls its reader, and the ``*_reading`` modules finish the result.
"""
