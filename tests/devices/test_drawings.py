import gzip
import io
from xml.parsers.expat import ExpatError

import numpy as np
import pytest
from fontTools.fontBuilder import FontBuilder
from fontTools.pens.ttGlyphPen import TTGlyphPen
from hypothesis import given, settings
from hypothesis import strategies as st
from PIL import Image

from devices.board_files import pictures
from devices.board_files.data_uris import data_uri
from devices.board_files.drawings import SafeDrawing, is_drawing, small_drawing
from devices.board_files.media import picture_from
from models.errors import InputError

RED, CLEAR = (255, 0, 0, 255), (0, 0, 0, 0)
NAMESPACES = 'xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink"'
LEFT = '<rect width="5" height="10" fill="red"/>'


def svg(body, before="", root=f'{NAMESPACES} viewBox="0 0 10 10"'):
    return f"{before}<svg {root}>{body}</svg>".encode()


def red_picture(kind):
    Image.new("RGB", (8, 16), "red").save(content := io.BytesIO(), kind)
    return content.getvalue()


def left_image(uri):
    return f'<image width="5" height="10" preserveAspectRatio="none" xlink:href="{uri}"/>'


def font_whose_x_is_a_block():
    pen = TTGlyphPen(None)
    pen.moveTo((0, 0))
    for corner in ((0, 1000), (500, 1000), (500, 0)):
        pen.lineTo(corner)
    pen.closePath()
    font = FontBuilder(1000)
    font.setupGlyphOrder([".notdef", "x"])
    font.setupCharacterMap({ord("x"): "x"})
    font.setupGlyf({".notdef": TTGlyphPen(None).glyph(), "x": pen.glyph()})
    font.setupHorizontalMetrics({".notdef": (500, 0), "x": (500, 0)})
    font.setupHorizontalHeader(ascent=1000, descent=0)
    font.setupNameTable({"familyName": "Another name"})
    font.setupOS2()
    font.setupPost()
    font.font.flavor = "woff"
    font.save(content := io.BytesIO())
    return data_uri("font/woff", content.getvalue())


def halves(content):
    assert is_drawing(content)
    picture = small_drawing(content, 40)
    return picture.size, picture.getpixel((10, 20)), picture.getpixel((30, 20))


ORDINARY = {
    "Illustrator": svg(
        '<switch><foreignObject requiredExtensions="&ai;"><i:pgfRef xlink:href="#pgf"/></foreignObject>'
        '<g i:extraneous="self"><rect width="5" height="10" style="&st0;"/></g></switch>'
        f'<i:pgf id="pgf"><![CDATA[{"A" * 400_000}]]></i:pgf>',
        '<?xml version="1.0"?><!DOCTYPE svg PUBLIC "-//W3C//DTD SVG 1.1//EN" "svg11.dtd" ['
        '<!ENTITY ns "http://www.w3.org/2000/svg"><!ENTITY ai "illustrator"><!ENTITY st0 "fill:red;">]>',
        'xmlns="&ns;" xmlns:i="&ai;" viewBox="0 0 10 10"',
    ),
    "classes": svg('<style><![CDATA[g > .a{fill:red}]]></style><g><path class="a" d="M0 0h5v10H0z"/></g>'),
    "a style sheet that imports": svg(
        '<style>@import url("fonts.css"); .a{fill:red}</style><path class="a" d="M0 0h5v10H0z"/>'
    ),
    "use": svg(f'<defs><symbol id="a">{LEFT}</symbol></defs><use xlink:href="#a"/>'),
    "clip": svg(f'<clipPath id="c">{LEFT}</clipPath><circle r="30" fill="red" clip-path="url(#c)"/>'),
    "gradient": svg(
        '<linearGradient id="a"><stop stop-color="red"/></linearGradient><linearGradient id="b" href="#a"/>'
        '<rect width="5" height="10" fill="url(#b)"/>'
    ),
    "nested": svg(f'<svg viewBox="0 0 10 10">{LEFT}</svg>'),
    "embedded PNG": svg(left_image(data_uri("image/png", red_picture("PNG")))),
    "embedded BMP, misnamed": svg(left_image(data_uri("image/png", red_picture("BMP")))),
    "embedded drawing": svg(
        left_image(data_uri("image/svg+xml", svg('<circle cx="5" cy="5" r="5" fill="red"/>')))
    ),
    "embedded font": svg(
        f"<style>@font-face{{font-family:'Own';src:url({font_whose_x_is_a_block()})}}</style>"
        '<text y="10" font-size="10" font-family="Own" fill="red">x</text>'
    ),
    "packed": gzip.compress(svg(LEFT)),
    "UTF-16": svg(LEFT, '<?xml version="1.0" encoding="UTF-16"?>').decode().encode("utf-16"),
    "UTF-16 without its mark": svg(LEFT).decode().encode("utf-16-be"),
    "wrongly declared": svg(LEFT, '\ufeff\n<?xml version="1.0" encoding="UTF-16"?>'),
    "Latin-1": svg(f"<title>Größe&nbsp;</title>{LEFT}").decode().encode("latin-1"),
    "a long comment first": svg(LEFT, f"<!--{' ' * 5000}-->"),
    "no namespaces": svg(
        f'<defs><g id="a">{LEFT}</g></defs><use xlink:href="#a"/>', root='viewBox="0 0 10 10"'
    ),
    "a prefix": b'<s:svg xmlns:s="http://www.w3.org/2000/svg" viewBox="0 0 10 10">'
    b'<s:rect width="5" height="10" fill="red"/></s:svg>',
    "millimetres": svg('<rect width="5mm" height="1cm" fill="red"/>', root='width="10mm" height="10mm"'),
}


@pytest.mark.parametrize("kind", ORDINARY)
def test_ordinary_symbols_are_drawn(kind):
    assert halves(ORDINARY[kind]) == ((40, 40), RED, CLEAR)


def test_a_drawing_keeps_its_shape():
    assert small_drawing(svg(LEFT, root='viewBox="0 0 5 10"'), 40).size == (20, 40)
    assert small_drawing(svg(LEFT, root='width="90000" height="45000" viewBox="0 0 9 9"'), 40).size == (
        40,
        20,
    )


@pytest.mark.parametrize("face", ["", "@font-face{font-family:Missing;src:url(data:font/woff2;base64,AAAA)}"])
def test_words_are_drawn_though_their_font_is_missing(face):
    content = svg(f'<style>{face}</style><text y="8" font-size="6" font-family="Missing">Ağ</text>')
    assert np.asarray(small_drawing(content, 40))[..., 3].mean() > 10


@pytest.mark.parametrize(
    "reaching",
    [
        '<image width="10" height="10" href="{path}"/>',
        '<image width="10" height="10" xlink:href=" {path}"/>',
        '<image width="10" height="10" xmlns:o="http://www.w3.org/1999/xlink" o:href="{path}"/>',
        '<image width="10" height="10" href="&named;"/>',
        '<image width="10" height="10" href="#blue.png"/>',
        '<filter id="f"><feImage href="{path}"/></filter><rect width="10" height="10" filter="url(#f)"/>',
        '<filter id="f"><feImage href="#blue.png"/></filter><rect width="10" height="10" filter="url(#f)"/>',
        '<image width="10" height="10" href="{inner}"/>',
        "&outside;",
    ],
)
def test_no_file_beside_a_drawing_gets_into_it(tmp_path, monkeypatch, reaching):
    monkeypatch.chdir(tmp_path)
    Image.new("RGB", (8, 8), "blue").save(path := tmp_path / "#blue.png")
    (tmp_path / "blue.xml").write_text('<circle r="30" fill="blue"/>')
    inner = data_uri("image/svg+xml", svg(f'<image width="10" height="10" href="{path}"/>'))
    entities = f'<!DOCTYPE svg [<!ENTITY named "{path}"><!ENTITY outside SYSTEM "blue.xml">]>'
    content = svg(reaching.format(path=path, inner=inner) + LEFT, entities)
    assert "blue" not in SafeDrawing(content).text
    assert halves(content) == ((40, 40), RED, CLEAR)


def test_a_drawing_that_shows_nothing_is_not_kept():
    with pytest.raises(ValueError, match="shows nothing"):
        small_drawing(svg('<image width="10" height="10" href="photo.png"/>'), 40)


def test_entities_cannot_multiply_without_end():
    entities = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(9))
    with pytest.raises(ExpatError, match="amplification"):
        SafeDrawing(svg("<text>&e9;</text>", f'<!DOCTYPE svg [<!ENTITY e0 "{"a" * 1000}">{entities}]>'))
    with pytest.raises(MemoryError):
        SafeDrawing(svg(f"<text>{'&e;' * 30}</text>", f'<!DOCTYPE svg [<!ENTITY e "{"a" * 10**6}">]>'))


def test_a_drawing_cannot_unpack_or_nest_without_end():
    with pytest.raises(MemoryError):
        SafeDrawing(gzip.compress(svg(LEFT) + b" " * 21 * 10**6, 1))
    with pytest.raises(ValueError, match="Elements lie too deep"):
        SafeDrawing(svg("<g>" * 300 + LEFT + "</g>" * 300))
    content = svg(LEFT)
    for _ in range(3):
        content = svg(left_image(data_uri("image/svg+xml", content)))
    with pytest.raises(ValueError, match="Drawings lie too deep"):
        SafeDrawing(content)


SLOW = svg(
    '<filter id="f"><feTurbulence baseFrequency="9" numOctaves="20000"/></filter>'
    '<rect width="10" height="10" filter="url(#f)"/>'
)


@pytest.mark.parametrize(
    "limits", [{"_GRACE_S": 0.0}, {"_GRACE_S": 1000.0, "_MOST_MEMORY_BYTES": 10**6}], ids=["time", "memory"]
)
@pytest.mark.timeout(60)
def test_a_drawing_that_takes_too_much_is_stopped(monkeypatch, limits):
    for name, value in limits.items():
        monkeypatch.setattr(pictures, name, value)
    with pytest.raises(InputError, match="too intricate"):
        picture_from(SLOW, "noise.svg")


NAMES = st.sampled_from(["g", "image", "use", "a", "feImage", "svg:image", "x:image", "style"])
KEYS = st.sampled_from(["href", "xlink:href", "x:href", "xmlns:href", "xml:base"])
ELEMENTS = st.recursive(
    st.just(""),
    lambda inner: st.builds(
        lambda name, key, start, within: f'<{name} {key}="{start}outside">{"".join(within)}</{name}>',
        NAMES,
        KEYS,
        st.sampled_from(["", " ", "/", "file:", "&#47;", "x#"]),
        st.lists(inner, max_size=3),
    ),
    max_leaves=6,
)


@settings(max_examples=60)
@given(ELEMENTS)
def test_no_link_to_the_outside_survives_the_rewriting(body):
    assert "outside" not in SafeDrawing(svg(body)).text
