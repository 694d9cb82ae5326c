"""Reads what a patient has written elsewhere: chats, mail, documents and plain text."""
