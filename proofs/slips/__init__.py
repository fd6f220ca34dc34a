"""What slips can do. A slip is an attachment with less strength than the temperature, and costs what it lacks."""
