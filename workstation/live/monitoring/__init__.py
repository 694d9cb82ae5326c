"""The last seconds of signal, for whoever checks the electrodes."""
