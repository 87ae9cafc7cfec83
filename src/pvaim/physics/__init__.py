"""Sun, sky, module and shading: power per kWp for any orientation."""
