% What an attacker can learn from messages, after Dolev and Yao: pairs, symmetric encryption and hashing.
fof(pairing, axiom, ![X,Y]: (knows(pair(X,Y)) <=> (knows(X) & knows(Y)))).
fof(encrypt, axiom, ![K,M]: ((knows(K) & knows(M)) => knows(enc(K,M)))).
fof(decrypt, axiom, ![K,M]: ((knows(K) & knows(enc(K,M))) => knows(M))).
fof(hashing, axiom, ![M]: (knows(M) => knows(hash(M)))).
