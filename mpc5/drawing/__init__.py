"""Pictures of covers: `mpc5.draw`."""
