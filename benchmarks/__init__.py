"""Speed and memory. `python -m benchmarks` prints every figure in docs/performance.md."""
