"""What fans give, draw and radiate at a shaft speed, in no particular circuit."""
