% The paper's set theory: union, intersection and complement, and triples that a split into a, b and c keeps apart.
cnf(t1, axiom, ~mem(E,X) | mem(E,cup(X,Y))).
cnf(t2, axiom, ~mem(E,Y) | mem(E,cup(X,Y))).
cnf(t3, axiom, ~mem(E,cup(X,Y)) | mem(E,X) | mem(E,Y)).
cnf(t4, axiom, ~mem(E,cap(X,Y)) | mem(E,X)).
cnf(t5, axiom, ~mem(E,cap(X,Y)) | mem(E,Y)).
cnf(t6, axiom, ~mem(E,X) | ~mem(E,Y) | mem(E,cap(X,Y))).
cnf(t7, axiom, mem(E,comp(X)) | mem(E,X)).
cnf(t8, axiom, ~mem(E,X) | ~mem(E,comp(X))).
cnf(t9, axiom, ~both(X,Y,S) | mem(X,S)).
cnf(t10, axiom, ~both(X,Y,S) | mem(Y,S)).
cnf(t11, axiom, ~mem(X,S) | ~mem(Y,S) | both(X,Y,S)).
cnf(t12, axiom, ~apart(X,Y) | ~both(X,Y,a)).
cnf(t13, axiom, ~apart(X,Y) | ~both(X,Y,b)).
cnf(t14, axiom, ~apart(X,Y) | ~both(X,Y,c)).
cnf(t15, axiom, both(X,Y,a) | both(X,Y,b) | both(X,Y,c) | apart(X,Y)).
cnf(t16, axiom, ~number(X) | mem(X,cup(cup(a,b),c))).
cnf(t17, axiom, ~triple(X,Y,Z) | apart(X,Y) | apart(X,Z) | apart(Y,Z)).
