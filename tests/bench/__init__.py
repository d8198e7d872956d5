"""What `scripts/bench` runs. Each figure is taken beside its yardstick, in the same run."""
