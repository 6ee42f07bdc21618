"""The dense decomposition and its ranked groups, as the user gets them."""
