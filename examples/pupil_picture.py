"""Draw docs/pupil.png: an eye's wavefront, a new pupil on it, and the image through that pupil.

Run it as `python examples/pupil_picture.py [OUT]`. It needs Matplotlib.
"""

import io
import math
import sys
from pathlib import Path

from matplotlib.figure import Figure
from PIL import Image  # which comes with Matplotlib

import zernc

HERE = Path(__file__).parent

eye = zernc.io.read(HERE / "eye.txt")
center, rotation = (0.5, -0.3), math.radians(30)
small = eye.series.transform(radius=2.0, center=center, rotation=rotation)
pupil = zernc.imaging.Pupil(small.without("tilt"), wavelength=eye.wavelength)
cutoff = zernc.imaging.cutoff_per_degree(wavelength_um=eye.wavelength, radius_mm=small.radius)

figure = Figure((13.5, 3.9), dpi=130, layout="constrained")
old, new, image = figure.subplots(1, 3)
style = {"unit": eye.unit, "radius_unit": eye.radius_unit, "limit": 2.4}
zernc.plot.wavefront(eye.series, new_radius=2.0, center=center, rotation=rotation, ax=old, **style)
zernc.plot.wavefront(small, ax=new, **style)
zernc.plot.psf(pupil, half_width=5.0, scale=60 / cutoff, unit="arcmin", ax=image)
old.set_title("An eye over 6 mm")
new.set_title("Through 4 mm, shifted and turned")
image.set_title("Its image of a point")

# A palette of 256 colours makes the file several times smaller.
drawn = io.BytesIO()
figure.savefig(drawn, format="png")
picture = Image.open(drawn).convert("RGB").quantize(256, Image.Quantize.MEDIANCUT, kmeans=1)
picture.save(sys.argv[1] if len(sys.argv) > 1 else HERE.parent / "docs/pupil.png", optimize=True)
