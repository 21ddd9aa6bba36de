"""KML 2.2 and its zipped form, KMZ, as Google Earth and Google My Maps use them."""
