"""Archives on disk, and the descriptions that key them."""

from dpfoa.storage import sources as sources  # which must see the source as it is when the library loads
