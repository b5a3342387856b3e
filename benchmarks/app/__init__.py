"""The app in a real browser and under load. Run each from the repository root."""
