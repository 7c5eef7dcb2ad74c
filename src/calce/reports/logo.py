"""A firm's logo, decoded and drawn anew, so that only its pixels reach a page or a workbook."""

import warnings
from io import BytesIO
from pathlib import Path

from calce.core.errors import refusal
from calce.core.messages import Message
from calce.reports.model import Logo

_MOST_MEGAPIXELS = 25
# Three times the box that it is shown in, which prints sharply.
_BOX = 900, 252


def read_logo(path: Path, label: str) -> Logo:
    """A PNG or a JPEG, whatever its name. `label` names the file in a refusal."""
    from PIL import Image, ImageOps

    too_large = refusal(Message("informe.logo_muy_grande", limite=_MOST_MEGAPIXELS), file=label)
    try:
        with warnings.catch_warnings(action="ignore"), Image.open(path, formats=("PNG", "JPEG")) as image:
            if image.width * image.height > _MOST_MEGAPIXELS * 1e6:
                raise too_large
            pixels = ImageOps.exif_transpose(image).convert("RGBA")
    except Image.DecompressionBombError:
        raise too_large from None
    except (OSError, SyntaxError, ValueError):
        raise refusal(Message("informe.logo_ilegible"), file=label) from None
    pixels.thumbnail(_BOX)
    png = BytesIO()
    Image.frombytes("RGBA", pixels.size, pixels.tobytes()).save(png, "PNG")
    return Logo(png.getvalue(), *pixels.size)
