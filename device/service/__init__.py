"""The appliance: pictures come in, wait in a journal, are read, and go out to every destination."""
