% The paper's matching theory: m(P,T) says that the pattern P, whose variables are v(...), matches the term T.
cnf(t1, axiom, ~m(f(X1,Y1),f(X2,Y2)) | m(X1,X2)).
cnf(t2, axiom, ~m(f(X1,Y1),f(X2,Y2)) | m(Y1,Y2)).
cnf(t3, axiom, ~m(X1,X2) | ~m(Y1,Y2) | m(f(X1,Y1),f(X2,Y2))).
cnf(t4, axiom, ~m(g(X),g(Y)) | m(X,Y)).
cnf(t5, axiom, ~m(X,Y) | m(g(X),g(Y))).
cnf(t6, axiom, m(a,a)).
cnf(t7, axiom, ~m(f(X,Y),a)).
cnf(t8, axiom, ~m(a,f(X,Y))).
cnf(t9, axiom, ~m(f(X,Y),g(Z))).
cnf(t10, axiom, ~m(g(Z),f(X,Y))).
cnf(t11, axiom, ~m(g(X),a)).
cnf(t12, axiom, ~m(a,g(X))).
cnf(t13, axiom, ~m(v(X),Y) | ~m(v(X),Z) | m(Y,Z)).
