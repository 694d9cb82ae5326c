"""Speech, and the loudspeaker."""
