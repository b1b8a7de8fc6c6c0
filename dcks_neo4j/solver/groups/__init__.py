"""Groups at their own size: finding candidates, shaping them, and judging them against chance."""
