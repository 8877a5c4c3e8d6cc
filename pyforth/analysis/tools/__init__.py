"""The interactive tools: listings of words, the stepper and the profiler."""
