"""Constraints that form a forest: its ``shape``, and a ``walk`` under weights.

Given its parent's value, a letter may take a *window* of consecutive values. So the message from a letter to
its parent is a sum over a sliding window, and takes time linear in the range, where a table takes its square.
"""
