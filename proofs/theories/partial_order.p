% A preorder with its strict part, and the equivalence that makes it a partial order.
fof(reflexive, axiom, ![X]: le(X,X)).
fof(transitive, axiom, ![X,Y,Z]: ((le(X,Y) & le(Y,Z)) => le(X,Z))).
fof(strict, axiom, ![X,Y]: (lt(X,Y) <=> (le(X,Y) & ~le(Y,X)))).
fof(equivalent, axiom, ![X,Y]: (same(X,Y) <=> (le(X,Y) & le(Y,X)))).
