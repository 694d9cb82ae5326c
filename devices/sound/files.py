"""Reads the sound of a file, whatever recorded it."""

SOUND_SUFFIXES = (
    *(".wav", ".mp3", ".m4a", ".aac", ".flac", ".ogg", ".oga", ".opus", ".amr", ".awb", ".3ga", ".wma"),
    *(".aif", ".aiff", ".aifc", ".caf", ".au", ".w64", ".rf64", ".m4b", ".m4r", ".qta", ".mka", ".weba"),
    *(".mp4", ".m4v", ".mov", ".3gp", ".3gpp", ".3g2", ".webm", ".mkv", ".avi", ".wmv", ".mpg", ".mts"),
)
