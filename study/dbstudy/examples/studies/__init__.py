"""Short study files to start from."""

EXAMPLES: dict[str, tuple[str, ...]] = {
    "snippets-vs-dots": (),
    "paced-relocation": (),
    "own-projection": ("my_projection.py",),
}
"""By name, with the files that go beside each."""
