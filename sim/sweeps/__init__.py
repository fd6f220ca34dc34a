"""Many runs: the journal, the workers, and estimates."""
