"""Random numbers that depend on the study's seed and their purpose, and on nothing drawn before."""

import hashlib

import numpy as np


def generator(seed: int, purpose: str) -> np.random.Generator:
    return np.random.default_rng(list(hashlib.sha256(f"{seed} {purpose}".encode()).digest()))
