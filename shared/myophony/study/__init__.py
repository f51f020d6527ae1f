"""Two experiments: does sound change the walk, and can listeners tell walkers apart?"""
