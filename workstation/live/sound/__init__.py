"""The sound's process, the engine's end of it, and the patient's voice."""
