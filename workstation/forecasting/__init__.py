"""How fast a person would write, from scores that are drawn and not recorded."""
