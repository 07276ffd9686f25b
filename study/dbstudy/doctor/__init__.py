"""Checks of whether a computer is fit to run a study.

They must report a broken library, so `examination` imports each only when its turn comes.
"""
