"""The TCP protocol of the Delsys Trigno Control Utility: a client, and an emulator to try it on."""
