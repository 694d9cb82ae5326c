"""The bciw command."""
