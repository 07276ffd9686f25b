"""Worked examples, written against the public protocol only."""
