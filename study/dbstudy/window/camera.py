"""The camera with a rectangle of pygame's."""

import pygame
from pygame.typing import RectLike

from dbstudy.interaction import camera


class Camera(camera.Camera):
    rect: pygame.FRect  # type: ignore[assignment]

    def __init__(self, rect: RectLike, canvas_size: float) -> None:
        super().__init__(pygame.FRect(rect), canvas_size)
        self.rect = pygame.FRect(rect)
