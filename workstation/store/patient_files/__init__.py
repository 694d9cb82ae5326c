"""A patient's own files: boards, sounds, writing, dictionary and connections."""
