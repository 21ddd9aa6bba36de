"""Many runs at once: comparing methods, sweeping the fleet size, and whole suites."""
