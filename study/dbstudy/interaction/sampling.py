"""Random choices of points that hold still from one frame to the next."""

import numpy as np


class Lottery:
    """Each point has a fixed ticket, and a sample is the points with the lowest ones.

    So a point that is in a sample stays in it while its group changes a little.
    """

    def __init__(self, count: int) -> None:
        order = np.random.default_rng(0).permutation(count)
        self.order = order
        """The points by their tickets, lowest first."""
        self.tickets = np.empty(count, dtype=np.int32)
        self.tickets[order] = np.arange(count)

    def draw(self, most: int, among: np.ndarray | None = None) -> np.ndarray:
        """At most `most` points, lowest ticket first, of all or of the indices `among`."""
        if among is None:
            return self.order[:most]
        tickets = self.tickets.take(among)
        if len(tickets) > 4 * most + 100:
            # Twice the expected bound is nearly always enough, and spares sorting them all.
            low = tickets[tickets < (2 * most + 50) * len(self.order) / len(tickets)]
            tickets = low if len(low) >= most else tickets
        return self.order.take(np.sort(tickets)[:most])
