"""Steps that infinitely many columns fit: following them exactly, and proving that they last."""
