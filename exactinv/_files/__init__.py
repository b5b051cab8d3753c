"""Reading and writing files. A file that could mean two things is refused, never guessed at."""

from exactinv._files.reading import read_matrix, read_spectra

__all__ = ["read_matrix", "read_spectra"]
