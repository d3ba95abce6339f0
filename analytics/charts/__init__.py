"""Plotly charts. `chart` and `style` are shared; every other module draws or serves one thing."""
