"""The contrast and the letter height of every patient screen, in the worst of the three languages."""

from PySide6.QtGui import QGuiApplication

from models.language.folders import LANGUAGES
from tests.benchmarks import print_table
from tests.patient_screens import SCREENS, contrast, drawn, screen, words_on

# A 15.6-inch laptop, its part beside the caregiver's panel, and a 27-inch monitor,
# with their heights in millimetres.
MONITORS = {(1366, 768): 194, (986, 720): 182, (3840, 2160): 336}


def row(name):
    scenes, found = [screen(name, language)[0] for language in LANGUAGES], []
    for size, millimetres in MONITORS.items():
        pictures = [drawn(scene, None, size) for scene in scenes]
        heights = sorted(height for _, texts in pictures for _, _, height in words_on(texts))
        found += [f"{millimetres / size[1] * heights[place]:.1f}" for place in (0, len(heights) // 2)]
        found += [
            f"{min(contrast(light, box) for light, texts in pictures for _, box, _ in words_on(texts)):.1f}"
        ]
    return name, *found


if __name__ == "__main__":
    program = QGuiApplication(["", "-platform", "offscreen"])
    header = [
        "",
        *(f"{each} at {size[0]}" for size in MONITORS for each in ("Least mm", "Median", "Contrast")),
    ]
    print_table("Between trials", header, map(row, SCREENS))
