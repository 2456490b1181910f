"""Users' text, made safe for a terminal."""


def printable(text: str) -> str:
    """Control characters, which could rewrite the screen, shown as escapes."""
    return "".join(char if char.isprintable() else ascii(char)[1:-1] for char in text)
