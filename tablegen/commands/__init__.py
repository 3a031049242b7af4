"""What each command does. The public API and the command line are both thin layers over these."""
