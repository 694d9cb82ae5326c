"""Motor imagery: band power, slow potentials, and their hybrid."""
