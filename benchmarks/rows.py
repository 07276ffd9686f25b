"""A figure beside its target."""


def row(work: str, figure: str, target: str, met: bool) -> str:
    return f"{work:<42} {figure:<50} {target:<20} {'met' if met else 'MISSED'}"
