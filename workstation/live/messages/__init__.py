"""What passes between the processes. The window imports all of it at start-up, so it must stay light."""
