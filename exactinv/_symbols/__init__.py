"""Rational functions of real parameters: their arithmetic, their factors, and conditions."""
