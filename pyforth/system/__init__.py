"""Putting a machine together: build or restore the image, attach the tiers, run."""
