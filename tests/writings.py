"""Small documents and exports, as word processors, messengers and mail programs write them."""

import zipfile

WORD = 'xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main" xmlns:mc="urn:compatibility"'


def zipped(path, members, compression=zipfile.ZIP_DEFLATED):
    with zipfile.ZipFile(path, "w", compression) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return path


def docx(path, body, **parts):
    """`parts` are further files by their names, such as `footnotes`."""
    members = {"document": body, **parts}
    return zipped(path, {f"word/{name}.xml": f"<w:x {WORD}>{xml}</w:x>" for name, xml in members.items()})


def run(text):
    return f"<w:r><w:t>{text}</w:t></w:r>"


def paragraph(*runs):
    return f"<w:p>{''.join(runs)}</w:p>"
