"""Help, reports and hints, the stepper and the profiler."""
