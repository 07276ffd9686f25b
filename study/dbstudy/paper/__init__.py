"""All that belongs to Jeon et al.: their studies, findings and use cases."""
