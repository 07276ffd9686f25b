"""Faults of the computer or the installation, as advice in place of a traceback."""

import traceback

_COMPILED = ("numba", "llvmlite", "openTSNE", "pygame", "sklearn", "scipy", "pyarrow", "shapely")


def explain_fault(error: Exception) -> str | None:
    """None for a fault of the program itself, whose traceback is wanted."""
    if isinstance(error, RuntimeError) and "cannot cache function" in str(error):
        return (
            "Compiled code cannot be stored: neither the installation nor your home folder "
            "can be written to. Set NUMBA_CACHE_DIR to a folder that can."
        )
    if library := _library_that_failed_to_load(error):
        from dbstudy.doctor.libraries import loading_remedy

        return (
            f"{library} cannot be loaded: {error}\n{loading_remedy()} "
            "`dbstudy doctor` checks every library."
        )
    # click ends quietly when the reader of a pipe has left.
    if isinstance(error, OSError) and not isinstance(error, BrokenPipeError):
        place = f"{error.filename}: " if error.filename else ""
        return (
            f"{place}{error.strerror or error}. Check the path, its permissions and the free "
            "space on the disk, and close any program that has the file open."
        )
    return None


def _library_that_failed_to_load(error: Exception) -> str | None:
    """A missing DLL gives an ImportError, or an OSError while its library is being imported."""
    if not isinstance(error, ImportError | OSError):
        return None
    importing = [
        frame.f_globals.get("__name__", "")
        for frame, _ in traceback.walk_tb(error.__traceback__)
        if frame.f_code.co_name == "<module>"
    ]
    packages = [name.partition(".")[0] for name in [*importing, getattr(error, "name", "") or ""]]
    return next((package for package in packages if package in _COMPILED), None)
