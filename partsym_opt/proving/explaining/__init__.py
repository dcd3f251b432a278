"""A checked certificate, retold as a lemma and its proof. It needs no solver and no numpy.

lemma.py states the claim and puts the parts in order. counting.py and analysis.py show that no
code does better, and attaining.py that one does as well. plain.py and latex.py print the result.
"""
