% Bounds on reachability in a graph. Edges bound it from below; closed regions and a ranking bound it from above.
fof(stay, axiom, ![X]: reaches(X,X)).
fof(step, axiom, ![X,Y]: (edge(X,Y) => reaches(X,Y))).
fof(join, axiom, ![X,Y,Z]: ((reaches(X,Y) & reaches(Y,Z)) => reaches(X,Z))).
fof(no_escape, axiom, ![R,X,Y]: ((closed(R) & inside(X,R) & reaches(X,Y)) => inside(Y,R))).
fof(no_climb, axiom, ![X,Y]: (reaches(X,Y) => ~lower(rank(X),rank(Y)))).
fof(ranking, axiom, ![X,Y,Z]: ((lower(X,Y) & lower(Y,Z)) => lower(X,Z))).
