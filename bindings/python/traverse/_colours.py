"""The colours of the C library's pictures. No meaning rests on telling red from green."""

INK = "#22262b"
GREY = "#6b7280"
FAINT = "#f3f4f6"
PAPER = "#ffffff"
HATCH = "#8a919c"
GROUND = "#dcd8cb"
BLIND = "#dcebf7"
ROBOT = "#0072b2"
HEIGHTS = ("#123f73", "#5c9fcb", "#f3efe4", "#e0a04a", "#6e3508")
VERDICTS = {"go": "#1b8a6b", "explore": "#f2cf4a", "stop": "#9e2a12"}

_POSTURES = ("#0072b2", "#56b4e9", "#e69f00", "#cc79a7", "#009e73", "#f0e442")  # Okabe and Ito


def channels(colour: str) -> tuple[int, ...]:
    return tuple(bytes.fromhex(colour[1:]))


def mix(one: str, other: str, share: float) -> str:
    pairs = zip(channels(one), channels(other), strict=True)
    return "#" + bytes(round(a + share * (b - a)) for a, b in pairs).hex()


def of_postures(names: tuple[str, ...]) -> dict[str, str]:
    return {name: _POSTURES[i % len(_POSTURES)] for i, name in enumerate(names)}


def of_parts(colour: str) -> dict[str, str]:
    """For a robot that is seen from the side."""
    return {"body": mix(colour, PAPER, 0.65), "track": mix(colour, INK, 0.6), "flipper": colour}


def of_text_on(colour: str) -> str:
    red, green, blue = channels(colour)
    return INK if 0.3 * red + 0.59 * green + 0.11 * blue > 135 else PAPER
