"""Damages a file's content as sticks, downloads and crashes do."""


def mutated(content, rng):
    """Returns the content with up to three faults. Most fall near either end, where the headers are."""
    content = bytearray(content)
    for _fault in range(rng.randint(1, 3)):
        near = rng.randrange(min(len(content), rng.choice([64, 600])))
        place = rng.choice([near, len(content) - 1 - near, rng.randrange(len(content))])
        length = rng.choice([1, 2, 4, 64])
        match rng.choice(["bit", "bit", "bit", "noise", "zeros", "ones", "gap", "end"]):
            case "bit":
                content[place] ^= 1 << rng.randrange(8)
            case "noise":
                content[place : place + length] = rng.randbytes(length)
            case "zeros":
                content[place : place + length] = bytes(length)
            case "ones":
                content[place : place + length] = b"\xff" * length
            case "gap":
                del content[place + 1 : place + 1 + length]
            case "end":
                del content[place + 1 :]
    return bytes(content)
