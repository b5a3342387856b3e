"""The runtime of every live view. A page adds a `Session` and a `RequestHandler` of its own."""
