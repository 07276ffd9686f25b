"""From trials to statistics, findings and the report."""
