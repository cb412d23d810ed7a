c a circuit
p sp 3 4
a 1 2 5 1
a 2 3 -7 0 text

a 3 1 0.25 2
a 2 2 12345678901 3