"""What is worked out from a question and a choice: baselines, holdouts, changes and smoothing."""
