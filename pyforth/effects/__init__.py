"""Stack effects and signatures: inferring them from threads, and checking comments. See docs/inference.md."""
