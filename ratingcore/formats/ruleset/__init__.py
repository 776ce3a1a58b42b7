"""Rule-set files, matrices of weights, and the templates of a new rule set."""
