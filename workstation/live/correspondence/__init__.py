"""A patient's outgoing messages and room controls, and the replies to them."""
