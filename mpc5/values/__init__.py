"""The immutable values that phases take and return. `mpc5.protocols` exports the public ones."""
