% The two objects need two elements, although $true absorbs the only clause that holds them.
% Status : Unsatisfiable
fof(one_element, axiom, ![X,Y]: X = Y).
fof(absorbed, axiom, p("left", "right") | $true).
