"""The 2.511-approximation of Gong, Chen, Lin and Wang (arXiv:2408.11225), step by step."""
