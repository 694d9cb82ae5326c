"""The simulated patient: their mind, their sessions, and a clinic of them."""
