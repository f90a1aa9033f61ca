"""From a file or a frame to its columns of cells, whatever the format."""
