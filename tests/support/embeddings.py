"""Made-up embeddings of 30 short texts on three topics."""

import numpy as np
import pandas as pd

ROWS, WIDTH = 30, 20
VECTORS = np.random.default_rng(0).normal(size=(ROWS, WIDTH)).astype(np.float32)
IDS = [f"t{row}" for row in range(ROWS)]
TOPICS = ["billing", "login", "delivery"] * (ROWS // 3)
TEXTS = [f'Ticket {row}, about "{topic}" again' for row, topic in enumerate(TOPICS)]
TOKENS = np.random.default_rng(1).integers(5, 500, ROWS)


def tickets(**columns):
    return pd.DataFrame({"id": IDS, "text": TEXTS, "topic": TOPICS, "n_tokens": TOKENS, **columns})
