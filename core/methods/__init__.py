"""The methods that solve a problem. `table` lists them; `monitor` is their view outward."""
