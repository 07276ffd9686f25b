"""Everything that imports pygame."""

from dbstudy.window.environment import prepare_pygame

prepare_pygame()  # Here, because it has to run before any module's `import pygame`.
