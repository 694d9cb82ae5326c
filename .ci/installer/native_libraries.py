"""Run by the installed python.exe: loads the late imports, and gives the native libraries some work.

It prints one line for each check, with `ok` or the error.
"""

import io
from importlib import import_module

_LATE = """
    apprise bz2 cyllama.llama.llama_cpp fontTools.ttLib h5py lzma mne.io mne_bids onnxruntime
    piper.espeakbridge pycaw.pycaw pyqtgraph pyrage PySide6.QtOpenGL pyttsx3.drivers soundfile ssl
    striprtf.striprtf tifffile win32com.client
"""


def late_modules_load() -> None:
    for name in _LATE.split():
        import_module(name)


def espeak_speaks() -> None:
    from devices.sound.speech import synthesize

    assert abs(synthesize("Merhaba", "tr", 22050)).max() > 0.05


def ffmpeg_decodes_aac() -> None:
    import av
    import numpy as np

    tone = av.AudioFrame.from_ndarray(np.sin(np.arange(48000, dtype="float32") / 9)[None], "fltp", "mono")
    tone.sample_rate = 48000
    with av.open(file := io.BytesIO(), "w", format="mp4") as written:
        stream = written.add_stream("aac", rate=48000, layout="mono")
        written.mux([*stream.encode(tone), *stream.encode(None)])
    with av.open(io.BytesIO(file.getvalue())) as read:
        assert sum(frame.samples for frame in read.decode(audio=0)) >= 48000
    assert "atempo" in av.filter.filters_available


def libheif_decodes_a_photo() -> None:
    import pillow_heif
    from PIL import Image

    pillow_heif.register_heif_opener()
    Image.new("RGB", (64, 64), "red").save(file := io.BytesIO(), "HEIF")
    assert Image.open(file).getpixel((32, 32))[0] > 240


def resvg_draws() -> None:
    import resvg_py
    from PIL import Image

    svg = '<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"><circle r="20" fill="red"/></svg>'
    drawn = Image.open(io.BytesIO(bytes(resvg_py.svg_to_bytes(svg_string=svg))))
    assert drawn.getpixel((4, 4)) == (255, 0, 0, 255)


if __name__ == "__main__":
    for check in (late_modules_load, espeak_speaks, ffmpeg_decodes_aac, libheif_decodes_a_photo, resvg_draws):
        try:
            check()
            print(f"{check.__name__}: ok", flush=True)
        except Exception as error:
            print(f"{check.__name__}: {error!a}", flush=True)
    print("all_were_tried: ok")
