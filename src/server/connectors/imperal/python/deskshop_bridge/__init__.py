"""Runs one Imperal extension on Imperal's own SDK. The messages are declared in ../../protocol.ts."""
