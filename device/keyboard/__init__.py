"""Typing as a USB keyboard: which keys give a text, and the gadget that sends them."""
