"""Whether a fleet's failure rate follows the seasons, and the interval for the worst of them."""
