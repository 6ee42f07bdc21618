"""From an answer to a decision: the frontier, explanations, holdouts and verification."""
