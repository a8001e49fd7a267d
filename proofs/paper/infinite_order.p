% Zero and successor under an order. Every model is infinite, so no search for a finite one can end.
% Status : Satisfiable
cnf(zero_first, axiom, less(zero,next(X))).
cnf(none_before_zero, axiom, ~less(X,zero)).
cnf(next_down, axiom, ~less(next(X),next(Y)) | less(X,Y)).
cnf(next_up, axiom, ~less(X,Y) | less(next(X),next(Y))).
cnf(f1, hypothesis, less(next(next(a)),next(b))).
cnf(f2, hypothesis, ~less(next(b),next(a))).
cnf(f3, hypothesis, less(next(a),next(zero)) | less(next(zero),next(b))).
