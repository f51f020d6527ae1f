"""How muscles work together: antagonist ratios with their PCA, and NMF."""
