% Sets with the subset relation, split by sign: write `subset` where a ground clause asserts it, and `~covered` where
% one denies it. Complements are taken within the elements.
fof(union, axiom, ![E,X,Y]: (mem(E,cup(X,Y)) <=> (mem(E,X) | mem(E,Y)))).
fof(intersection, axiom, ![E,X,Y]: (mem(E,cap(X,Y)) <=> (mem(E,X) & mem(E,Y)))).
fof(complement, axiom, ![E,X]: (mem(E,comp(X)) <=> (element(E) & ~mem(E,X)))).
fof(elements, axiom, ![E,X]: (mem(E,X) => element(E))).
fof(asserted, axiom, ![X,Y]: (subset(X,Y) => ![E]: ((element(E) & mem(E,X)) => mem(E,Y)))).
fof(denied, axiom, ![X,Y]: (covered(X,Y) <= ![E]: (mem(E,X) => mem(E,Y)))).
