"""Tables as people and programs save them: any encoding, delimiter and decimal mark."""
