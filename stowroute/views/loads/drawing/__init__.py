"""The shapes of which a load in 3D is made, and the Plotly traces that draw them."""
