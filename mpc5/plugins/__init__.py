"""The registry of strategies, and the contracts that outside ones are held to."""
