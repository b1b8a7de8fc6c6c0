"""Branch and bound: proves an answer optimal, finds a better one, or lowers the bound."""
