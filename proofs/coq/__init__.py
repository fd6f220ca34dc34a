"""The theorems in the proof assistant Coq, and certificates that it checks."""
