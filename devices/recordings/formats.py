"""Tells a recording's format from its first bytes, whatever its name says."""

import re
from pathlib import Path

from devices.tables import marked_encoding

_STARTS = {
    ".bdf": rb"\xffBIOSEMI",
    ".edf": rb"0 {7}[^\r\n]{160}\d\d\D\d\d\D",
    ".gdf": rb"GDF \d",
    ".xdf": rb"XDF:",
    ".fif": rb"\0\0\0\x64\0\0\0\x1f",
    ".set": rb"MATLAB \d",
    ".dat": rb"BCI2000V=|HeaderLen=",
    ".ahdr": rb"(?:\xef\xbb\xbf)?Brain ?Vision V-Amp Data Header",
    ".vhdr": rb"(?:\xef\xbb\xbf)?Brain ?Vision[ \w]* Header File",
}


def format_of(path: Path) -> str:
    """Returns the suffix that a file should have or, where its content does not tell, the one it has."""
    with path.open("rb") as file:
        start = file.read(32_768)
    own = path.suffix.lower()
    if found := next((suffix for suffix, pattern in _STARTS.items() if re.match(pattern, start)), None):
        # Both kinds of BrainVision header may begin alike. An `.ahdr` has a hidden channel and an `.amrk`.
        if found in (".vhdr", ".ahdr") and (markers := re.search(rb"(?im)^MarkerFile=.*\.([av])mrk", start)):
            return f".{markers[1].decode().lower()}hdr"
        return own if {own, found} == {".vhdr", ".ahdr"} else found
    text = start.decode(marked_encoding(start[:4]), errors="replace")
    if re.search(r"%\s*openbci", text[:4096], re.IGNORECASE):
        return ".txt"
    is_table = len(re.findall(r'(?m)^(?:[ "]*-?\d[\d.eE+-]*"?[\t,;]){2}', text)) > 2
    return ".csv" if is_table or own in (".txt", ".tsv") else own
