"""The server's side of the stage: one visitor's run, and the socket that feeds it to a browser."""
