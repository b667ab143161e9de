"""The 2.511-approximation of Gong, Chen, Lin and Wang (arXiv:2408.11225), a module for each step."""
