"""One truck: does this load fit, and where does each box go?"""
