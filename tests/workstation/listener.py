"""Stands where the sound process would, and notes what it is asked to play."""


class Listener:
    def __init__(self, clock):
        self.clock, self.heard, self.in_the_room = clock, [], []

    def beep(self, *hertz):
        self.heard.append((hertz[0], self.clock.now()))

    def say(self, text, language, voice, to_patient=False, chime=False):
        self.in_the_room += [] if to_patient else [text]
        self.heard.append((text, self.clock.now()))

    def say_message(self, text, language, voice, chime):
        self.say(text, language, voice)

    def quieten(self, gain):
        """Nobody sleeps here."""

    def hum(self, level):
        self.heard += [] if level is None else [("pitch", self.clock.now())]
