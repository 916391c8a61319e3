"""File formats. Reading is a straight line: ``source`` gives bytes, ``text`` decodes them, and
``regions.reading`` or ``graphs.reading`` recognises the format and calls its reader.
"""
