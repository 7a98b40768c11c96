"""All that touches the world: command line, files, camera, serial line, service."""
