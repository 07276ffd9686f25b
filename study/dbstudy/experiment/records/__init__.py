"""Participants' records on disk: their format, and who may write them."""
