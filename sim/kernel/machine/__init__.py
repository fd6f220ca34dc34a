"""What the machine does: bits, memory, random numbers and compiling."""
