// About one in $step of the nodes of the kind. The ids are scrambled, as they may follow a pattern.
MATCH (n{{kind}}) WHERE id(n) % 1000003 * 618041 % 1000003 % $step = 0
RETURN collect(id(n)) AS ids
