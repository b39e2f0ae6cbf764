"""Numbers as text. The integer w with `decimals` decimals stands for w / 10**decimals."""


def reduced(weight: int, decimals: int) -> tuple[int, int]:
    """The same number with as few decimals as it needs."""
    while decimals > 0 and weight % 10 == 0:
        weight, decimals = weight // 10, decimals - 1
    return weight, decimals


def decimal_text(weight: int, decimals: int) -> str:
    """The exact number, without an exponent."""
    weight, decimals = reduced(weight, decimals)
    digits = str(weight).zfill(decimals + 1)
    return f"{digits[:-decimals]}.{digits[-decimals:]}" if decimals else digits


def unscaled(weight: int, decimals: int) -> int | float:
    """The nearest float, or the integer itself if there are no decimals."""
    return float(f"{weight}e-{decimals}") if decimals else weight


def counted(count: int, one: str, many: str = "") -> str:
    return f"{count:,} {one if count == 1 else many or one + 's'}"
