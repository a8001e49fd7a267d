% The paper's subsumption theory: s(C,D) says that the clause C subsumes D, which has at most two literals.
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
cnf(t14, axiom, s(empty,C)).
cnf(t15, axiom, ~s(pair(X,Y),empty)).
cnf(t16, axiom, ~s(pair(L,C),pair(K,empty)) | m(L,K)).
cnf(t17, axiom, ~s(pair(L,C),pair(K,empty)) | s(C,empty)).
cnf(t18, axiom, ~m(L,K) | ~s(C,empty) | s(pair(L,C),pair(K,empty))).
cnf(t19, axiom, ~s(pair(L,C),pair(K1,pair(K2,empty))) | m(L,K1) | m(L,K2)).
cnf(t20, axiom, ~s(pair(L,C),pair(K1,pair(K2,empty))) | m(L,K1) | s(C,pair(K1,empty))).
cnf(t21, axiom, ~s(pair(L,C),pair(K1,pair(K2,empty))) | s(C,pair(K2,empty)) | m(L,K2)).
cnf(t22, axiom, ~s(pair(L,C),pair(K1,pair(K2,empty))) | s(C,pair(K2,empty)) | s(C,pair(K1,empty))).
cnf(t23, axiom, ~m(L,K1) | ~s(C,pair(K2,empty)) | s(pair(L,C),pair(K1,pair(K2,empty)))).
cnf(t24, axiom, ~m(L,K2) | ~s(C,pair(K1,empty)) | s(pair(L,C),pair(K1,pair(K2,empty)))).
