"""A group's surprise in plain words."""

_IN_FULL = 6  # up to this many digits, a number is written out


def level_in_words(surprise: float) -> str:
    if surprise <= 0:
        return "chance could explain it"
    return "far beyond chance" if surprise >= _IN_FULL else "beyond chance"


def odds_in_words(surprise: float) -> str:
    """The surprise as odds. They are rounded in favour of chance, so the sentence stays true."""
    if surprise < 0.31:  # log10 of 2
        many = (
            f"10^{int(-surprise) + 1}" if surprise <= -_IN_FULL else f"{int(10**-surprise) + 1:,}"
        )
        return f"a random graph may have up to {many} such group{'s' * (many != '1')}"
    odds = f"10^{int(surprise)}" if surprise >= _IN_FULL else f"{int(10**surprise):,}"
    return f"at most 1 random graph in {odds} has such a group"
