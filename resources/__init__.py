"""Data only: layouts, icons and the style sheet.

Private: nothing in this package is a public interface.
"""

__all__: list[str] = []
